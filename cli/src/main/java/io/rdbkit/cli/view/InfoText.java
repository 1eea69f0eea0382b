package io.rdbkit.cli.view;

import io.rdbkit.inspector.ServerFit;
import io.rdbkit.inspector.SnapshotInfo;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.Dialect;
import io.rdbkit.reader.Ending;
import java.time.Instant;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A snapshot's description for people. */
public final class InfoText {
    private static final int SHOWN_BYTES = 60;
    private static final int SHOWN_SAMPLES = 3;
    private static final int SHOWN_AUX_FIELDS = 20;

    private InfoText() {}

    public static String render(SnapshotInfo info, boolean isFiltered) {
        String remarks = ConversionSummary.lossesAndRemarks(List.of(), info.remarks());
        return facts(info, isFiltered)
                + KeyspaceTables.render(info.keyspace(), "In file")
                + info.log().map(LogText::summary).orElse("")
                + modules(info)
                + auxFields(info)
                + servers(info.servers())
                + (remarks.isEmpty() ? "" : "\n" + remarks);
    }

    private static String facts(SnapshotInfo info, boolean isFiltered) {
        Table facts = new Table("", "");
        for (SnapshotInfo.StoredFile file : info.files()) {
            facts.add("File", Text.inert(file.name()) + ", " + Text.count(file.byteCount(), "byte"));
            facts.add("SHA-256", file.sha256());
        }
        if (!info.wrappers().isEmpty()) {
            facts.add("Wrapped in", String.join(", ", info.wrappers()));
        }
        Ending ending = info.ending();
        facts.add(
                "Format",
                info.rdbVersion() == 0
                        ? "commands, with no snapshot"
                        : "RDB " + info.rdbVersion() + ", " + Text.size(ending.snapshotByteCount()) + ", checksum "
                                + Text.label(ending.checksum()));
        facts.add(
                "Written by",
                info.serverVersion()
                        .map(version -> family(info.dialect()) + " " + version.abbreviate(SHOWN_BYTES))
                        .orElse(info.dialect() == Dialect.REDIS ? "not recorded" : family(info.dialect())));
        facts.add("Written at", info.createdAt().map(Instant::toString).orElse("not recorded"));
        info.replicationId()
                .ifPresent(id -> facts.add(
                        "Replication",
                        id.abbreviate(SHOWN_BYTES)
                                + (info.replicationOffset().isPresent()
                                        ? " at offset "
                                                + info.replicationOffset().getAsLong()
                                        : "")));
        facts.add("Keys", Text.count(info.keyspace().total().keyCount()) + (isFiltered ? " that pass the filter" : ""));
        if (info.keyspace().total().expiringKeyCount() > 0) {
            info.expiredWhenWritten().ifPresent(keys -> facts.add("Expired then", expired(keys)));
            facts.add("Expired now", expired(info.expiredNow()));
        }
        if (!info.functionLibraries().isEmpty()) {
            facts.add("Functions", names(info.functionLibraries().stream()));
        }
        return facts.render();
    }

    private static String family(Dialect dialect) {
        return switch (dialect) {
            case REDIS -> "Redis";
            case VALKEY -> "Valkey";
            case KEYDB -> "KeyDB";
            case DRAGONFLY -> "Dragonfly";
        };
    }

    private static String expired(SnapshotInfo.ExpiredKeys keys) {
        return keys.keyCount() == 0
                ? "none"
                : Text.count(keys.keyCount())
                        + (keys.keyCount() > SHOWN_SAMPLES ? ", such as " : ": ")
                        + names(keys.samples().stream().limit(SHOWN_SAMPLES));
    }

    private static String names(Stream<Bytes> names) {
        return names.map(name -> "\"" + name.abbreviate(SHOWN_BYTES) + "\"").collect(Collectors.joining(", "));
    }

    private static String modules(SnapshotInfo info) {
        Table table = new Table("Module type", ">Version", ">Keys", ">Aux records");
        for (SnapshotInfo.ModuleData module : info.modules()) {
            table.add(
                    module.name(),
                    Integer.toString(module.version()),
                    Text.count(module.keyCount()),
                    Text.count(module.auxCount()));
        }
        return info.modules().isEmpty() ? "" : "\n" + table.render();
    }

    private static String auxFields(SnapshotInfo info) {
        List<SnapshotInfo.AuxField> fields = info.auxFields();
        Table table = new Table("Aux field", "Value");
        for (SnapshotInfo.AuxField field : fields.subList(0, Math.min(fields.size(), SHOWN_AUX_FIELDS))) {
            Bytes start = Bytes.of(
                    field.value().toByteArray(), 0, Math.min(field.value().length(), SHOWN_BYTES));
            table.add(
                    field.name().abbreviate(SHOWN_BYTES),
                    start + (field.valueLength() > SHOWN_BYTES ? "... (" + field.valueLength() + " bytes)" : ""));
        }
        if (fields.size() > SHOWN_AUX_FIELDS) {
            table.add("...", "--json lists more");
        }
        return fields.isEmpty() ? "" : "\n" + table.render();
    }

    /** One row for each run of releases of one family that fare alike. */
    private static String servers(List<ServerFit> fits) {
        Table table = new Table("Server", "Converting loses", "Loads it as it is");
        for (int first = 0, last = 0; first < fits.size(); first = ++last) {
            ServerFit fit = fits.get(first);
            while (last + 1 < fits.size() && faresAlike(fit, fits.get(last + 1))) {
                last++;
            }
            String lastRelease = fits.get(last).server().name().replaceFirst(".*-", "");

            table.add(
                    fit.server().name() + (last > first ? " to " + lastRelease : ""),
                    conversion(fit),
                    Text.label(fit.verdict())
                            + (fit.reasons().isEmpty() ? "" : ": " + String.join("; ", fit.reasons())));
        }
        return "\n" + table.render();
    }

    /** The kinds are spelt as {@code --allow-loss} takes them. */
    private static String conversion(ServerFit fit) {
        String losses = fit.losses().stream().map(loss -> loss.kind().label()).collect(Collectors.joining(","));
        if (fit.conversionNeeds().isEmpty()) {
            return losses.isEmpty() ? "nothing" : losses;
        }
        return (losses.isEmpty() ? "" : losses + "; ") + "(needs " + String.join(" and ", fit.conversionNeeds()) + ")";
    }

    private static boolean faresAlike(ServerFit one, ServerFit other) {
        return one.server().dialect() == other.server().dialect()
                && one.reasons().equals(other.reasons())
                && one.conversionNeeds().equals(other.conversionNeeds())
                && one.losses().equals(other.losses());
    }
}
