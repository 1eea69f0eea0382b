package io.rdbkit.converter.rewrite;

import io.rdbkit.converter.ConvertOptions;
import io.rdbkit.converter.Target;
import io.rdbkit.converter.edit.Setting;
import io.rdbkit.converter.report.Losses;
import io.rdbkit.converter.report.Tally;
import io.rdbkit.converter.target.Abilities;
import io.rdbkit.converter.target.Feature;
import io.rdbkit.reader.Ending;
import io.rdbkit.reader.UsageException;
import io.rdbkit.reader.buffer.BulkOutputStream;
import io.rdbkit.reader.buffer.Spool;
import io.rdbkit.reader.decode.RecordDecoder;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;

/**
 * The commands after an input's snapshot, on their way to an append-only file or to a running server. They wait in a
 * spool, because what they turn out to hold decides whether the output is finished.
 */
public final class KeptCommands implements Closeable {
    private final Target target;
    private final boolean isForLog;
    private final Spool commands = new Spool();

    /** For an append-only file. It refuses a target or options that commands do not go with. */
    KeptCommands(Abilities abilities, ConvertOptions options, boolean isRegrouped) {
        this(abilities.target(), true);
        refuseWithoutPreamble(target);
        refuseIfChanged(isRegrouped || !suit(options));
    }

    private KeptCommands(Target target, boolean isForLog) {
        this.target = target;
        this.isForLog = isForLog;
    }

    /** For a client to send, after the snapshot's keys. It refuses options that commands do not go with. */
    public static KeptCommands asRequests(Target target, ConvertOptions options) {
        refuseIfChanged(!suit(options));
        return new KeptCommands(target, false);
    }

    /** Whether the options leave the snapshot's keys as the commands expect to find them. */
    public static boolean suit(ConvertOptions options) {
        return !Setting.anyHas(Setting.Effect.EDIT, options);
    }

    public static void refuseWithoutPreamble(Target target) {
        if (!new Abilities(target).has(Feature.SNAPSHOT_PREAMBLE)) {
            throw new UsageException("commands cannot be kept for " + target
                    + ", whose append-only files cannot start with a snapshot. Apply them with --replay instead.");
        }
    }

    private static void refuseIfChanged(boolean isChanged) {
        if (isChanged) {
            throw new UsageException(
                    "commands are copied unchanged, so they cannot be kept while keys are filtered, edited, moved, split, merged or given other expiries. Apply them with --replay instead.");
        }
    }

    /** Reads what follows the snapshot, whose checksum has just been read. */
    public Ending read(RecordDecoder file, Tally tally, Losses losses) throws IOException {
        CommandCopier copier = new CommandCopier(target, losses, tally);
        if (isForLog) {
            copier.copyAsLog(file, commands);
        } else {
            copier.copyAsRequests(file, commands);
        }
        Ending ending = file.readTrailer(OutputStream.nullOutputStream());
        if (ending.trailer() == Ending.Trailer.UNKNOWN) {
            losses.addTrailer(ending);
        }
        return ending;
    }

    public void writeTo(OutputStream out) throws IOException {
        commands.writeTo(out);
    }

    /** Appends the commands to an output that has its end. */
    void writeTo(Part part) throws IOException {
        writeTo(new BulkOutputStream() {
            @Override
            public void write(byte[] bytes, int offset, int length) throws IOException {
                part.writeUnsummed(bytes, offset, length);
            }
        });
    }

    @Override
    public void close() throws IOException {
        commands.close();
    }
}
