package io.rdbkit.inspector.check.log;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.rdbkit.converter.ConversionReport;
import io.rdbkit.converter.LossKind;
import io.rdbkit.converter.Target;
import io.rdbkit.converter.target.CommandFeatures;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.Source;
import io.rdbkit.reader.buffer.BulkInputStream;
import io.rdbkit.reader.commands.Command;
import io.rdbkit.reader.commands.CommandReader;
import io.rdbkit.reader.decode.FileHeader;
import io.rdbkit.reader.decode.Opcode;
import io.rdbkit.reader.decode.RecordDecoder;
import io.rdbkit.reader.source.SnapshotStream;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;

/**
 * Proves the commands of a conversion that kept them: the output has the input's, in order and in the same databases,
 * and nothing on which the target exits.
 */
public final class KeptCommandsCheck {
    private static final int PIECE = 64 << 10;

    private KeptCommandsCheck() {}

    /** The snapshots alone, which are still to be compared. */
    public record Snapshots(Source input, Source output) {}

    /** Throws unless that is so. Commands that the target lacks may be missing only if that loss was reported. */
    public static Snapshots run(Source input, Source output, ConversionReport report) throws IOException {
        Target target = report.target();
        boolean mayLackCommands = report.losses().stream().anyMatch(loss -> loss.kind() == LossKind.NEWER_COMMANDS);
        try (RecordDecoder before = RecordDecoder.openLog(input.withoutProgress());
                RecordDecoder after = RecordDecoder.openLog(output)) {
            CommandReader wanted = before.commands();
            CommandReader found = after.commands();
            while (advance(wanted)) {
                Command command = wanted.command();
                if (CommandFeatures.lacksCommand(target, command.name())) {
                    require(mayLackCommands, "a reported loss for " + command.place() + " of the input", "none");
                } else if (!advance(found) || !isSame(command, found.command())) {
                    require(false, command.place() + " of the input", "another or none");
                }
            }
            require(!advance(found), "no more commands", found.command().name());
            require(
                    found.annotationCount() == 0 || CommandFeatures.readsAnnotations(target),
                    "no annotation for " + target,
                    Long.toString(found.annotationCount()));
            return new Snapshots(snapshotOf(input, before), snapshotOf(output, after));
        }
    }

    private static Source snapshotOf(Source log, RecordDecoder file) {
        if (!file.hasSnapshot()) {
            byte[] empty = (FileHeader.magic(1) + (char) Opcode.END).getBytes(ISO_8859_1);
            return Source.of(() -> new ByteArrayInputStream(empty), log.name());
        }
        long byteCount = file.ending().snapshotByteCount();
        return Source.of(() -> new Start(SnapshotStream.open(log.withoutProgress()), byteCount), log.name());
    }

    /** The first bytes of a stream. */
    private static final class Start extends BulkInputStream {
        private final InputStream whole;
        private long left;

        Start(InputStream whole, long byteCount) {
            this.whole = whole;
            left = byteCount;
        }

        @Override
        public int read(byte[] target, int offset, int length) throws IOException {
            int count = left == 0 && length > 0 ? -1 : whole.read(target, offset, (int) Math.min(length, left));
            left -= Math.max(count, 0);
            return count;
        }

        @Override
        public void close() throws IOException {
            whole.close();
        }
    }

    /** {@code SELECT} is compared by its effect. */
    private static boolean advance(CommandReader reader) throws IOException {
        while (reader.next()) {
            if (!reader.command().name().equals("SELECT")) {
                return true;
            }
        }
        return false;
    }

    private static boolean isSame(Command one, Command other) throws IOException {
        if (one.database() != other.database() || one.count() != other.count()) {
            return false;
        }
        for (int i = 0; i < one.count(); i++) {
            if (one.length(i) != other.length(i) || !isSame(one.open(i), other.open(i), one.length(i))) {
                return false;
            }
        }
        return true;
    }

    private static boolean isSame(InputStream one, InputStream other, int length) throws IOException {
        for (int left = length; left > 0; left -= PIECE) {
            int count = Math.min(left, PIECE);
            if (!Arrays.equals(one.readNBytes(count), other.readNBytes(count))) {
                return false;
            }
        }
        return true;
    }

    private static void require(boolean holds, String expected, String found) throws RdbException {
        if (!holds) {
            throw new RdbException(RdbException.Kind.DAMAGED, -1, expected, found)
                    .inSource("the converted output")
                    .advise("This is a fault in rdbkit. Nothing was written. Please report it.");
        }
    }
}
