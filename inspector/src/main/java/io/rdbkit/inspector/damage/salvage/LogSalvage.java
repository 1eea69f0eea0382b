package io.rdbkit.inspector.damage.salvage;

import io.rdbkit.converter.ConversionReport;
import io.rdbkit.converter.ConvertOptions;
import io.rdbkit.converter.Loss;
import io.rdbkit.converter.LossKind;
import io.rdbkit.converter.Remark;
import io.rdbkit.converter.report.Losses;
import io.rdbkit.converter.report.Tally;
import io.rdbkit.converter.rewrite.CommandCopier;
import io.rdbkit.converter.rewrite.Conversion;
import io.rdbkit.converter.rewrite.FinishedReport;
import io.rdbkit.converter.rewrite.KeptCommands;
import io.rdbkit.inspector.Diagnosis;
import io.rdbkit.inspector.SalvageFinding.Kind;
import io.rdbkit.inspector.SalvageOptions;
import io.rdbkit.inspector.SalvageReport;
import io.rdbkit.inspector.SalvageReport.Checksum;
import io.rdbkit.inspector.damage.log.LogFindings;
import io.rdbkit.inspector.damage.log.LogRescue;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.buffer.Spool;
import io.rdbkit.reader.resync.Image;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.Stream;

/** The salvage of an append-only log: its snapshot like any other, and then its commands. */
final class LogSalvage {
    private final Image image;
    private final long firstCommand;
    private final SalvageOptions options;
    private final ConvertOptions convert;
    private final SalvageFindings findings;
    private final OutputStream out;
    private final Losses losses = new Losses();

    LogSalvage(Image image, long firstCommand, SalvageOptions options, SalvageFindings findings, OutputStream out) {
        this.image = image;
        this.firstCommand = firstCommand;
        this.options = options;
        this.findings = findings;
        this.out = out;
        convert = options.conversion();
    }

    SalvageReport run() throws IOException {
        boolean keepsCommands = firstCommand < image.size()
                && KeptCommands.suit(convert)
                && !convert.allowedLosses().contains(LossKind.LATER_COMMANDS);
        countLosses(keepsCommands);
        SalvageResult snapshot = rescueSnapshot(keepsCommands);
        Conversion.refuseLosses(snapshot.conversion());
        if (!keepsCommands) {
            return report(snapshot, merge(snapshot.conversion(), 0, List.of()), OptionalLong.empty());
        }
        boolean isRepaired =
                snapshot.diagnosis().filter(Diagnosis::isRepairable).isPresent();
        Tally tally = new Tally();
        try (Spool commands = new Spool()) {
            CommandCopier copier = new CommandCopier(convert.target().orElse(null), new Losses(), tally);
            long count = LogRescue.run(
                    image, firstCommand, snapshot.isDamaged() && !isRepaired, copier, commands, new CommandFindings());
            if (commands.length() + snapshot.conversion().bytesWritten() == 0) {
                CommandCopier.write(commands, "SELECT", "0"); // An empty file would not be known for a log.
            }
            commands.writeTo(out);
            ConversionReport whole = merge(snapshot.conversion(), commands.length(), tally.remarks());
            return report(snapshot, whole, OptionalLong.of(count));
        }
    }

    /** A stream cannot be taken back, so what the commands lose is known before the snapshot is written. */
    private void countLosses(boolean keepsCommands) throws IOException {
        if (keepsCommands && convert.target().isEmpty()) {
            return;
        }
        CommandCopier copier =
                new CommandCopier(keepsCommands ? convert.target().get() : null, losses, new Tally());
        long count =
                LogRescue.run(image, firstCommand, false, copier, OutputStream.nullOutputStream(), LogFindings.NONE);
        losses.add(LossKind.LATER_COMMANDS, keepsCommands ? 0 : count);
        if (keepsCommands && firstCommand > 0) {
            KeptCommands.refuseWithoutPreamble(convert.target().get());
        }
        Conversion.refuseLosses(merge(noSnapshot().conversion(), 0, List.of()));
    }

    private SalvageResult rescueSnapshot(boolean keepsCommands) throws IOException {
        Image snapshot = image.upTo(firstCommand);
        try {
            if (firstCommand > 0) {
                return new Rescue(snapshot, Origin.find(snapshot, options), options, findings, out).run();
            }
        } catch (RdbException noRecords) {
            if (!keepsCommands || noRecords.kind() != RdbException.Kind.UNSUPPORTED) {
                throw noRecords;
            }
            findings.addRange(0, firstCommand, "neither a snapshot's records nor commands");
            findings.endRanges();
        }
        if (!keepsCommands) {
            throw Origin.nothingFound(image);
        }
        return noSnapshot();
    }

    private SalvageResult noSnapshot() {
        boolean hadNone = image.startsWithCommands();
        OptionalLong place = hadNone ? OptionalLong.of(0) : OptionalLong.empty();
        ConversionReport nothing = new FinishedReport(
                Conversion.targetFor(convert, Origin.assumedHeader(options)),
                0,
                0,
                0,
                0,
                List.of(),
                List.of(),
                List.of());
        return new SalvageResult(
                nothing,
                place,
                place,
                hadNone ? Checksum.ABSENT : Checksum.UNKNOWN,
                OptionalLong.empty(),
                Optional.empty(),
                Optional.empty(),
                OptionalLong.empty(),
                findings);
    }

    private SalvageResult report(SalvageResult snapshot, ConversionReport whole, OptionalLong commandCount) {
        return new SalvageResult(
                whole,
                snapshot.headerOffset(),
                snapshot.endOffset(),
                snapshot.checksum(),
                snapshot.hintedKeyCount(),
                image.expansionFailure(),
                snapshot.diagnosis(),
                commandCount,
                findings);
    }

    private ConversionReport merge(ConversionReport snapshot, long commandByteCount, List<Remark> remarks) {
        List<Loss> ofCommands = losses.toList(convert.allowedLosses());
        return new FinishedReport(
                snapshot.target(),
                snapshot.keysRead(),
                snapshot.keysWritten(),
                image.size(),
                snapshot.bytesWritten() + commandByteCount,
                snapshot.reencodings(),
                Stream.concat(snapshot.losses().stream(), ofCommands.stream()).toList(),
                // The snapshot was read by itself, but it is not alone.
                Stream.concat(snapshot.remarks().stream(), remarks.stream())
                        .filter(remark -> !remark.id().equals("base-file-only"))
                        .toList());
    }

    private final class CommandFindings implements LogFindings {
        @Override
        public void lost(long start, long end, String reason) throws IOException {
            findings.addLostCommands(start, end, reason);
        }

        @Override
        public void mended(long start, long end, String reason) throws IOException {
            findings.addNameless(Kind.MENDED_RANGE, start, end, reason);
        }

        @Override
        public void doubtful(long start, long end, String reason) throws IOException {
            findings.addNameless(Kind.DOUBTFUL_RANGE, start, end, reason);
        }

        @Override
        public void dependent(long start, long end, int database, Bytes key, String reason) throws IOException {
            findings.add(Kind.DEPENDENT_WRITE, start, end, database, key, reason);
        }
    }
}
