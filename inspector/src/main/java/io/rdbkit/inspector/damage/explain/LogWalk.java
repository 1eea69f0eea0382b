package io.rdbkit.inspector.damage.explain;

import io.rdbkit.inspector.ExplainOptions;
import io.rdbkit.inspector.ExplainedField.Role;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.buffer.BulkOutputStream;
import io.rdbkit.reader.commands.Command;
import io.rdbkit.reader.commands.CommandReader;
import io.rdbkit.reader.commands.CommandTable;
import io.rdbkit.reader.decode.RecordDecoder;
import java.io.IOException;
import java.util.BitSet;

/** Explains the commands after a snapshot in one pass: all of them, or those that name a key. */
final class LogWalk {
    private static final int DAMAGE_BYTES = 8;

    private final CommandReader reader;
    private final FieldSink sink;

    /** Where the next command or annotation starts, in the folder's files joined. */
    private long offset;

    LogWalk(RecordDecoder file, FieldSink sink) throws IOException {
        this.sink = sink;
        reader = file.commands();
        offset = file.ending().snapshotByteCount();
    }

    void explainAll() throws IOException {
        reader.copyAnnotationsTo(new BulkOutputStream() {
            @Override
            public void write(byte[] line, int start, int length) throws IOException {
                CommandFields.explainAnnotation(Bytes.of(line, start, length), offset, sink);
                offset += length;
            }
        });
        try {
            for (; reader.next(); offset += reader.command().byteCount()) {
                explain(reader.command());
            }
        } catch (RdbException fault) {
            explainUnfinished("broken command", "its start", Role.SKIPPED);
            sink.addDamage(Level.RECORD, offset + reader.unfinishedByteCount(), reader.peek(DAMAGE_BYTES), fault);
            throw fault;
        }
        if (reader.endsInsideCommand()) {
            explainUnfinished("cut command", "the log ends inside it, so a server drops it", Role.HIDDEN);
        }
    }

    /** Returns whether any command names the key. */
    boolean explainKey(Bytes key, ExplainOptions options) throws IOException {
        reader.copyAnnotationsTo(new BulkOutputStream() {
            @Override
            public void write(byte[] line, int start, int length) {
                offset += length;
            }
        });
        boolean isFound = false;
        for (Command command = reader.command(); reader.next(); offset += command.byteCount()) {
            if (options.database().orElse(command.database()) == command.database() && names(command, key)) {
                explain(command);
                isFound = true;
            }
        }
        return isFound;
    }

    private static boolean names(Command command, Bytes key) throws IOException {
        BitSet keys = CommandTable.likelyKeys(command);
        for (int i = keys.nextSetBit(0); i >= 0; i = keys.nextSetBit(i + 1)) {
            if (command.length(i) == key.length() && command.bytes(i).equals(key)) {
                return true;
            }
        }
        return false;
    }

    private void explain(Command command) throws IOException {
        String place = command.part().isEmpty() ? "command " + command.number() : command.place();
        CommandFields.explain(command, offset, place, sink);
    }

    private void explainUnfinished(String name, String meaning, Role role) throws IOException {
        sink.beginRecord(offset);
        Bytes start = reader.unfinishedStart(DAMAGE_BYTES);
        sink.add(Level.RECORD, offset, reader.unfinishedByteCount(), start, name, meaning, role);
    }
}
