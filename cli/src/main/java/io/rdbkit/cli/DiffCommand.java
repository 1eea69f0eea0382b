package io.rdbkit.cli;

import com.fasterxml.jackson.core.JsonGenerator;
import io.rdbkit.cli.view.Console;
import io.rdbkit.cli.view.ConversionSummary;
import io.rdbkit.cli.view.Differences;
import io.rdbkit.cli.view.Json;
import io.rdbkit.cli.view.Text;
import io.rdbkit.converter.FlagValues;
import io.rdbkit.inspector.DiffOptions;
import io.rdbkit.inspector.DiffReport;
import io.rdbkit.inspector.Differ;
import io.rdbkit.reader.KeyFilter;
import io.rdbkit.reader.Source;
import io.rdbkit.reader.UsageException;
import io.rdbkit.reader.ValueType;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        description = "Compare the data in two snapshots, whatever their versions, encodings and order.",
        footer = {
            "  rdbkit diff old.rdb new.rdb                      exit code 0 if equal, 1 if not",
            "  rdbkit diff monday.rdb.gz tuesday.rdb.gz --match 'user:*'",
            "  rdbkit diff dump.rdb redis://cache.example       a file with a running server or cluster",
            "  rdbkit diff old.rdb new.rdb --limit all --json"
        })
final class DiffCommand extends ReportingCommand {
    @Parameters(index = "0", paramLabel = "A", description = InputOptions.DESCRIPTION)
    String first = "";

    @Parameters(index = "1", paramLabel = "B", description = "The snapshot or server to compare it with.")
    String second = "";

    @Option(
            names = "--limit",
            paramLabel = "N|all",
            order = 10,
            description = "List up to N differences. The default is 100. All are counted.")
    String limit = Long.toString(DiffOptions.defaults().limit());

    @Option(
            names = "--at",
            paramLabel = "TIME|now",
            order = 11,
            description =
                    "Leave out the keys and fields that have expired by this time. Against a server, the default is now.")
    @Nullable
    String time;

    @Option(names = "--ignore-expiries", order = 12, description = "Compare no expiry of a key or field.")
    boolean ignoresExpiries;

    @Mixin
    FilterOptions filters = new FilterOptions();

    @Mixin
    InputOptions inputs = new InputOptions();

    @Option(names = "--member-b", paramLabel = "NAME", order = 81, description = "The same for B. --member is for A.")
    @Nullable
    String secondMember;

    @Mixin
    ThreadsOption threads = new ThreadsOption();

    private boolean isEqual;

    @Override
    int run(Console console) throws IOException {
        if (first.equals(Arguments.STANDARD_STREAM) && second.equals(first)) {
            throw new UsageException("only one of the two snapshots can be standard input.");
        }
        DiffOptions options = DiffOptions.defaults()
                .withFilter(filters.filter())
                .withLimit(limit())
                .withExpiriesIgnored(ignoresExpiries)
                .withThreads(threads.count());
        Instant given = time == null || time.strip().equalsIgnoreCase("now") ? null : FlagValues.time(time, "--at");
        List<ServerInput> servers = new ArrayList<>();
        Source before = open(first, inputs.member, servers, console);
        Source after = open(second, secondMember, servers, console);
        if (given != null) {
            options = options.withTime(given);
        } else if (!servers.isEmpty()) {
            checkPresent(before);
            checkPresent(after);
            options = options.withTime(timeAfterReading(servers));
        } else if (time != null) {
            options = options.withTime(Instant.now());
        }
        return compare(before, after, options.withConsumerTimesIgnored(!servers.isEmpty()), console);
    }

    private Source open(String name, @Nullable String member, List<ServerInput> servers, Console console) {
        if (!ServerArguments.isServer(name)) {
            return inputs.source(name, member, console);
        }
        ServerInput server = new ServerInput(name, console);
        servers.add(server);
        return server.source();
    }

    /** A misspelt name should not cost a server a snapshot. */
    private static void checkPresent(Source source) throws NoSuchFileException {
        if (source.origin().filter(Files::notExists).isPresent()) {
            throw new NoSuchFileException(source.name());
        }
    }

    /** A key that expires while a server is being read is no difference either. */
    private static Instant timeAfterReading(List<ServerInput> servers) throws IOException {
        Instant latest = Instant.EPOCH;
        for (ServerInput server : servers) {
            latest = server.time().isAfter(latest) ? server.time() : latest;
        }
        return latest;
    }

    private int compare(Source before, Source after, DiffOptions options, Console console) throws IOException {
        if (json) {
            Json.print(console, out -> writeJson(before, after, options, out));
        } else {
            DiffReport report = Differ.diff(before, after, options, found -> console.print(Differences.render(found)));
            isEqual = report.isEqual();
            console.println(describe(report, options.limit()));
            console.remark(report.remarks(), "");
            warnOfConsumerTimes(countLostConsumerTimes(before, after, options), console);
        }
        filters.warnOfUnmatchedNames(console);
        return isEqual ? ExitCode.DONE : ExitCode.DIFFERENT;
    }

    /**
     * Plain commands cannot carry when a consumer was last seen, so against a server that is a loss and no difference.
     * Returns how many streams differ in nothing else, or -1 if an input is a pipe.
     */
    private static long countLostConsumerTimes(Source before, Source after, DiffOptions options) throws IOException {
        if (!options.ignoresConsumerTimes()) {
            return 0;
        }
        if (!before.canBeReadAgain() || !after.canBeReadAgain()) {
            return -1;
        }
        DiffOptions streams = options.withLimit(0)
                .withFilter(KeyFilter.ofTypes(List.of(ValueType.STREAM)).and(options.filter()));
        long strictly = Differ.diff(before, after, streams.withConsumerTimesIgnored(false), unlisted -> {})
                .changed();
        return strictly == 0
                ? 0
                : strictly - Differ.diff(before, after, streams, unlisted -> {}).changed();
    }

    private static void warnOfConsumerTimes(long streamCount, Console console) {
        if (streamCount < 0) {
            console.remark(
                    "note: When the consumers of streams were last seen is not compared between a pipe and a server.");
        } else if (streamCount > 0) {
            console.remark(
                    "warning: The loss consumer-times, which is no difference: in " + Text.count(streamCount, "stream")
                            + ", consumers were last seen at other times. Plain commands cannot carry those.");
        }
    }

    private long limit() {
        String text = limit.strip();
        if (text.equalsIgnoreCase("all")) {
            return Long.MAX_VALUE;
        }
        if (!text.matches("[0-9]{1,18}")) {
            throw new UsageException("--limit takes a number from 0 up, or all, not \"" + limit + "\".");
        }
        return Long.parseLong(text);
    }

    private static String describe(DiffReport report, long limit) {
        if (report.isEqual()) {
            return "The same data: " + Text.count(report.keysBefore(), "key") + ".";
        }
        long unlisted = report.added() + report.removed() + report.changed() - limit;
        return (unlisted > 0 && limit > 0 ? "... and " + Text.count(unlisted) + " more, which --limit all lists\n" : "")
                + Text.count(report.added()) + " added, " + Text.count(report.removed()) + " removed, "
                + Text.count(report.changed()) + " changed; from " + Text.count(report.keysBefore(), "key") + " to "
                + Text.count(report.keysAfter()) + ".";
    }

    private void writeJson(Source before, Source after, DiffOptions options, JsonGenerator out) throws IOException {
        out.writeArrayFieldStart("differences");
        DiffReport report = Differ.diff(before, after, options, found -> Differences.writeJson(found, out));
        out.writeEndArray();
        isEqual = report.isEqual();
        out.writeBooleanField("equal", isEqual);
        out.writeNumberField("added", report.added());
        out.writeNumberField("removed", report.removed());
        out.writeNumberField("changed", report.changed());
        out.writeNumberField("keys_before", report.keysBefore());
        out.writeNumberField("keys_after", report.keysAfter());
        if (options.ignoresConsumerTimes()) {
            out.writeNumberField("lost_consumer_times", countLostConsumerTimes(before, after, options));
        }
        ConversionSummary.writeRemarks(out, report.remarks());
    }
}
