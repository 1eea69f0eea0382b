package io.rdbkit.inspector.survey.info;

import com.fasterxml.jackson.core.JsonGenerator;
import io.rdbkit.converter.Remark;
import io.rdbkit.converter.Target;
import io.rdbkit.converter.report.StatedRemark;
import io.rdbkit.converter.target.Abilities;
import io.rdbkit.converter.target.CommandFeatures;
import io.rdbkit.converter.target.CommandNeeds;
import io.rdbkit.converter.target.Feature;
import io.rdbkit.inspector.LogInfo;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.Ending;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.commands.Command;
import io.rdbkit.reader.commands.CommandReader;
import io.rdbkit.reader.decode.RecordDecoder;
import java.io.IOException;
import java.io.OutputStream;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import org.jspecify.annotations.Nullable;

/** Sums up the commands after a snapshot, and says what each server makes of them. */
public final class LogSurvey implements LogInfo {
    private static final int MAX_SHOWN_NAMES = 5;

    private final RecordDecoder file;
    private final CommandNeeds needs = new CommandNeeds();
    private long firstSeconds = Command.NO_TIME;
    private long lastSeconds = Command.NO_TIME;
    private boolean hasAnnotations;
    private @Nullable RdbException damage;

    private LogSurvey(RecordDecoder file) {
        this.file = file;
    }

    /** Reads a file to its end. Damage among the commands is a remark, since all before it can still be described. */
    public static LogSurvey read(RecordDecoder file) throws IOException {
        LogSurvey survey = new LogSurvey(file);
        CommandReader reader = file.commands();
        try {
            while (reader.next()) {
                survey.add(reader.command());
            }
        } catch (RdbException e) {
            survey.damage = e;
        }
        survey.hasAnnotations = reader.annotationCount() > 0;
        file.readTrailer(OutputStream.nullOutputStream());
        return survey;
    }

    private void add(Command command) throws IOException {
        if (!command.isBookkeeping()) {
            needs.add(command);
        }
        // A clock may have been set back.
        long seconds = command.timeSeconds();
        firstSeconds = firstSeconds == Command.NO_TIME ? seconds : Math.min(firstSeconds, seconds);
        lastSeconds = Math.max(lastSeconds, seconds);
    }

    /** The summary, if commands follow the snapshot. */
    public Optional<LogInfo> info() {
        return file.ending().trailer() == Ending.Trailer.COMMANDS ? Optional.of(this) : Optional.empty();
    }

    public boolean isDamaged() {
        return damage != null;
    }

    /** The warning for any damage, and then the other remarks. */
    public List<Remark> remarksBefore(List<Remark> others) {
        List<Remark> remarks = new ArrayList<>();
        if (damage != null) {
            String place =
                    Bytes.of(String.valueOf(damage.getMessage())).toString().replace("\\\\", "\\");
            remarks.add(new StatedRemark(
                    "damaged-log", true, 1, "The log is damaged, and is described only up to there: " + place + "."));
        }
        others.stream()
                .filter(remark -> damage == null || !remark.id().equals("broken-command"))
                .forEach(remarks::add);
        return List.copyOf(remarks);
    }

    /** Adds why the server would not load the log, and what it needs or gets wrong if it does. */
    public void judge(Target server, List<String> refusals, List<String> conditions) {
        CommandNeeds.Lacks lacks = needs.lackedBy(server);
        boolean readsLaterLogs = CommandFeatures.readsAnnotations(server);
        boolean isLog = file.ending().trailer() == Ending.Trailer.COMMANDS;
        if (file.isAppendOnlyFolder() && !readsLaterLogs) {
            refusals.add("reads no append-only folder");
        }
        List<String> exits = new ArrayList<>();
        if (damage != null) {
            exits.add("exits on the damage in the log");
        }
        if (isLog && file.hasSnapshot() && !new Abilities(server).has(Feature.SNAPSHOT_PREAMBLE)) {
            exits.add("exits on a log that starts with a snapshot");
        }
        if (hasAnnotations && !readsLaterLogs) {
            exits.add("exits on the log's annotations");
        }
        if (!lacks.commands().isEmpty()) {
            exits.add("exits on " + names(lacks.commands()));
        }
        // One file that starts with a snapshot can still be loaded as a dump, without its commands.
        (file.hasSnapshot() && !file.isAppendOnlyFolder() ? conditions : refusals).addAll(exits);
        if (!lacks.options().isEmpty()) {
            conditions.add("skips or misreads " + names(lacks.options()));
        }
        if (!needs.ofModules().isEmpty()) {
            conditions.add("needs the modules for " + names(needs.ofModules()));
        }
    }

    private static String names(Map<String, Long> counts) {
        return String.join(", ", counts.keySet().stream().limit(MAX_SHOWN_NAMES).toList())
                + (counts.size() > MAX_SHOWN_NAMES ? " and " + (counts.size() - MAX_SHOWN_NAMES) + " more" : "");
    }

    public static void writeJson(JsonGenerator json, Optional<LogInfo> info) throws IOException {
        if (info.isEmpty()) {
            json.writeNullField("log");
            return;
        }
        json.writeObjectFieldStart("log");
        json.writeStringField(
                "first_time", info.get().firstTime().map(Instant::toString).orElse(null));
        json.writeStringField(
                "last_time", info.get().lastTime().map(Instant::toString).orElse(null));
        json.writeArrayFieldStart("commands");
        for (Map.Entry<String, Long> count : info.get().commandCounts().entrySet()) {
            json.writeStartObject();
            json.writeStringField("name", count.getKey());
            json.writeNumberField("count", count.getValue());
            json.writeEndObject();
        }
        json.writeEndArray();
        json.writeEndObject();
    }

    @Override
    public SortedMap<String, Long> commandCounts() {
        return Collections.unmodifiableSortedMap(needs.countsByName());
    }

    @Override
    public Optional<Instant> firstTime() {
        return Command.instantOf(firstSeconds);
    }

    @Override
    public Optional<Instant> lastTime() {
        return Command.instantOf(lastSeconds);
    }
}
