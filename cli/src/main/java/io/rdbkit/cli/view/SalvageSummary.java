package io.rdbkit.cli.view;

import com.fasterxml.jackson.core.JsonGenerator;
import io.rdbkit.converter.ConversionReport;
import io.rdbkit.converter.LossKind;
import io.rdbkit.converter.Remark;
import io.rdbkit.inspector.Diagnosis;
import io.rdbkit.inspector.SalvageFinding;
import io.rdbkit.inspector.SalvageFinding.Kind;
import io.rdbkit.inspector.SalvageReport;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.Set;

/** A salvage's report, as text with the first few findings of each kind, or as JSON with all. */
public final class SalvageSummary {
    private static final int SHOWN_FINDINGS = 20;
    private static final int SHOWN_NAME_BYTES = 80;

    private record Section(Kind kind, String field, String heading) {}

    private static final List<Section> SECTIONS = List.of(
            new Section(Kind.LOST_RANGE, "lost_ranges", "Lost byte ranges"),
            new Section(
                    Kind.AMBIGUOUS_RANGE,
                    "ambiguous_ranges",
                    "Left out, because these records could be keys or the fields of a damaged hash"),
            new Section(Kind.LOST_KEY, "lost_keys", "Keys known to be lost"),
            new Section(Kind.PARTIAL_KEY, "partial_keys", "Partial keys, kept with only some of their elements"),
            new Section(Kind.SUSPECT_VALUE, "suspect_values", "Kept, but the value may have changed"),
            new Section(Kind.SUSPECT_EXPIRY, "suspect_expiries", "Kept, but an expiry may have been lost"),
            new Section(Kind.GUESSED_DATABASE, "guessed_databases", "Kept, but the database is a guess"),
            new Section(Kind.LOST_FUNCTION, "lost_functions", "Function libraries left out"),
            new Section(
                    Kind.SUSPECT_FUNCTION,
                    "suspect_functions",
                    "Function libraries kept, but their code may have changed"),
            new Section(Kind.MENDED_RANGE, "mended_ranges", "Commands kept with their line ends mended"),
            new Section(Kind.DOUBTFUL_RANGE, "doubtful_ranges", "Commands kept, but in doubt"),
            new Section(Kind.DEPENDENT_WRITE, "dependent_writes", "Later writes that may depend on what was lost"),
            new Section(Kind.OTHER_SNAPSHOT, "other_snapshots", "Other snapshots in the input, for --offset or --all"));

    private static final Set<Kind> RANGES =
            Set.of(Kind.LOST_RANGE, Kind.AMBIGUOUS_RANGE, Kind.MENDED_RANGE, Kind.DOUBTFUL_RANGE, Kind.OTHER_SNAPSHOT);

    private SalvageSummary() {}

    public static String text(SalvageReport report, String outputName) throws IOException {
        ConversionReport conversion = report.conversion();
        StringBuilder text = new StringBuilder("Wrote " + Text.inert(outputName) + ": " + headline(report) + ".\n");
        for (String sentence : verdict(report)) {
            text.append(sentence).append('\n');
        }
        for (Section section : SECTIONS) {
            long count = report.count(section.kind);
            if (count > 0) {
                Table table = RANGES.contains(section.kind)
                        ? new Table(">from", ">up to", ">bytes", "")
                        : new Table(">offset", ">db", "name", "");
                report.forEach(section.kind, SHOWN_FINDINGS, finding -> table.add(row(finding)));
                text.append('\n')
                        .append(section.heading)
                        .append(" (")
                        .append(Text.count(count))
                        .append("):\n")
                        .append(table.render());
            }
            if (count > SHOWN_FINDINGS) {
                text.append("  and ").append(Text.count(count - SHOWN_FINDINGS)).append(" more, which --json lists\n");
            }
        }
        List<Remark> warnings =
                conversion.remarks().stream().filter(Remark::isWarning).toList();
        return text
                + (warnings.isEmpty() ? "" : "\n")
                + ConversionSummary.lossesAndRemarks(conversion.losses(), warnings);
    }

    private static String headline(SalvageReport report) {
        if (report.commandCount().isEmpty()) {
            return ConversionSummary.headline(report.conversion());
        }
        return "an append-only file of " + Text.count(report.conversion().keysWritten(), "key") + " and "
                + Text.count(report.commandCount().getAsLong(), "command") + ", "
                + Text.size(report.conversion().bytesWritten());
    }

    private static List<String> verdict(SalvageReport report) {
        List<String> sentences = new ArrayList<>();
        report.expansionFailure()
                .ifPresent(failure -> sentences.add("The input could not be expanded to its end: expected "
                        + failure.expected() + ", found " + failure.found() + "."));
        report.diagnosis()
                .ifPresent(diagnosis -> sentences.add(
                        diagnosis.isRepairable()
                                ? "Repaired exactly: " + diagnosis.description() + "."
                                : "Not repaired: " + diagnosis.description()
                                        + ". If the original exists, copy it again as binary."));
        if (report.headerOffset().isEmpty()) {
            sentences.add("The snapshot's header is lost.");
        } else if (report.headerOffset().getAsLong() > 0) {
            sentences.add(
                    "The snapshot starts at offset " + report.headerOffset().getAsLong() + ".");
        }
        if (report.endOffset().isEmpty()) {
            sentences.add("The snapshot's end was not found: any keys that came after the last one kept are lost.");
        }
        if (report.isDamaged() && !isRepaired(report) && report.hintedKeyCount().isPresent()) {
            sentences.add("The size hints that survive count "
                    + Text.count(report.hintedKeyCount().getAsLong(), "key") + ".");
        }
        if (report.commandCount().isEmpty() || report.conversion().keysRead() > 0) {
            sentences.add(assurance(report));
        }
        if (report.commandCount().isPresent()) {
            sentences.add("No checksum vouches for commands: a changed byte inside an argument does not show.");
            sentences.add("Load the output under `appendonly yes`, or make a snapshot with `rdbkit convert --replay`.");
        }
        return sentences;
    }

    private static boolean isRepaired(SalvageReport report) {
        return report.diagnosis().filter(Diagnosis::isRepairable).isPresent();
    }

    private static String assurance(SalvageReport report) {
        if (isRepaired(report)) {
            return "With that undone, the checksum is valid and the snapshot passes every check.";
        }
        if (report.hasUnlocatedDamage()) {
            return "The checksum is wrong, but no damage is visible: some value is wrong, and it cannot be located.\n"
                    + "(It may instead be a name, an expiry or the checksum itself.) The output has it too, under a valid checksum.";
        }
        if (report.checksum() == SalvageReport.Checksum.VALID) {
            return report.isDamaged()
                    ? "The checksum is valid: every byte of the snapshot is as it was written."
                    : "No damage was found" + scope(report) + ", and the checksum is valid.";
        }
        return (report.isDamaged() ? "" : "No damage was found" + scope(report) + ". ")
                + "No checksum vouches for the kept keys: a changed byte inside a name or a value may not show.";
    }

    private static String scope(SalvageReport report) {
        boolean leavesOutCommands =
                report.conversion().losses().stream().anyMatch(loss -> loss.kind() == LossKind.LATER_COMMANDS);
        return report.count(Kind.OTHER_SNAPSHOT) > 0 || leavesOutCommands ? " in this snapshot" : "";
    }

    private static String[] row(SalvageFinding finding) {
        String offset = Long.toString(finding.offset());
        if (finding.name().isEmpty()) {
            return new String[] {
                offset,
                Long.toString(finding.endOffset()),
                Text.count(finding.endOffset() - finding.offset()),
                finding.reason()
            };
        }
        String database = finding.database().isPresent()
                ? Integer.toString(finding.database().getAsInt())
                : "";
        return new String[] {offset, database, finding.name().get().abbreviate(SHOWN_NAME_BYTES), finding.reason()};
    }

    public static void writeJson(JsonGenerator json, SalvageReport report) throws IOException {
        json.writeBooleanField("damaged", report.isDamaged());
        json.writeBooleanField("unlocated_damage", report.hasUnlocatedDamage());
        json.writeStringField("checksum", Text.label(report.checksum()));
        writeOptional(json, "header_offset", report.headerOffset());
        writeOptional(json, "end_offset", report.endOffset());
        writeOptional(json, "hinted_keys", report.hintedKeyCount());
        writeOptional(json, "commands_written", report.commandCount());
        json.writeNumberField("lost_bytes", report.lostByteCount());
        if (report.expansionFailure().isPresent()) {
            json.writeObjectFieldStart("expansion_failure");
            Json.writeDamage(json, report.expansionFailure().get());
            json.writeEndObject();
        }
        if (report.diagnosis().isPresent()) {
            VerifySummary.writeDiagnosis(json, report.diagnosis().get());
        }
        json.writeArrayFieldStart("later_header_offsets");
        for (long offset : report.laterHeaderOffsets()) {
            json.writeNumber(offset);
        }
        json.writeEndArray();
        ConversionSummary.writeJson(json, report.conversion());
        for (Section section : SECTIONS) {
            json.writeArrayFieldStart(section.field);
            report.forEach(section.kind, Long.MAX_VALUE, finding -> writeFinding(json, finding));
            json.writeEndArray();
        }
    }

    private static void writeFinding(JsonGenerator json, SalvageFinding finding) throws IOException {
        json.writeStartObject();
        json.writeNumberField("offset", finding.offset());
        json.writeNumberField("end_offset", finding.endOffset());
        if (finding.database().isPresent()) {
            json.writeNumberField("database", finding.database().getAsInt());
        }
        if (finding.name().isPresent()) {
            json.writeStringField(
                    finding.database().isPresent() ? "key" : "name",
                    finding.name().get().toString());
        }
        if (!finding.reason().isEmpty()) {
            json.writeStringField("reason", finding.reason());
        }
        json.writeEndObject();
    }

    private static void writeOptional(JsonGenerator json, String name, OptionalLong value) throws IOException {
        if (value.isPresent()) {
            json.writeNumberField(name, value.getAsLong());
        } else {
            json.writeNullField(name);
        }
    }
}
