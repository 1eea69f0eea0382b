package io.rdbkit.converter.rewrite;

import io.rdbkit.converter.ConvertOptions;
import io.rdbkit.converter.LossKind;
import io.rdbkit.converter.edit.Setting;
import io.rdbkit.converter.report.Losses;
import io.rdbkit.converter.report.Note;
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

/**
 * The commands after an input's snapshot, which make the output an append-only file. They wait in a spool, because what
 * else follows the snapshot decides whether the output gets its end.
 */
final class KeptCommands implements Closeable {
    private final Abilities abilities;
    private final Spool commands = new Spool();

    /** Refuses a target or options that commands do not go with. */
    KeptCommands(Abilities abilities, ConvertOptions options, boolean isRegrouped) {
        if (!abilities.has(Feature.SNAPSHOT_PREAMBLE)) {
            throw new UsageException("commands cannot be kept for " + abilities.target()
                    + ", whose append-only files cannot start with a snapshot. Apply them with --replay instead.");
        }
        if (isRegrouped || Setting.anyHas(Setting.Effect.EDIT, options)) {
            throw new UsageException(
                    "commands are copied unchanged, so they cannot be kept while keys are filtered, edited, moved, split, merged or given other expiries. Apply them with --replay instead.");
        }
        this.abilities = abilities;
    }

    /** Reads what follows the snapshot, whose checksum has just been read. */
    Ending read(RecordDecoder file, Tally tally, Losses losses) throws IOException {
        Ending ending = file.readTrailer(commands);
        if (ending.trailer() == Ending.Trailer.UNKNOWN) {
            losses.addTrailer(ending);
        }
        tally.note(Note.COMMANDS_KEPT, ending.commandCount());
        if (ending.commandCount() > 0 && !abilities.knowsCommandsOf(file.header())) {
            losses.add(LossKind.NEWER_COMMANDS, ending.commandCount());
        }
        return ending;
    }

    /** Appends the commands to an output that has its end. */
    void writeTo(Part part) throws IOException {
        commands.writeTo(new BulkOutputStream() {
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
