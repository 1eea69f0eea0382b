package io.rdbkit.inspector.damage.explain;

import io.rdbkit.inspector.ExplainedField.Role;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.buffer.BulkOutputStream;
import java.io.IOException;

/**
 * Takes a string of any length as it streams by. In full it becomes a field for each piece; otherwise one field that
 * shows its start, and a second from the piece with the marked byte on.
 */
final class ByteRun extends BulkOutputStream {
    static final int PIECE_SIZE = 32;

    private final FieldSink sink;
    private final Level level;
    private final String name;
    private final Role role;
    private final long runOffset;
    private final byte[] shown = new byte[PIECE_SIZE];

    private long fieldOffset;
    private long fieldLength;

    ByteRun(FieldSink sink, Level level, long offset, String name, Role role) {
        this.sink = sink;
        this.level = level;
        this.name = name;
        this.role = role;
        runOffset = offset;
        fieldOffset = offset;
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
        for (int done = 0; done < length; ) {
            if (fieldLength == maxFieldLength()) {
                endField("");
            }
            int count = (int) Math.min(length - done, maxFieldLength() - fieldLength);
            if (fieldLength < PIECE_SIZE) {
                int kept = (int) fieldLength;
                System.arraycopy(bytes, offset + done, shown, kept, Math.min(count, PIECE_SIZE - kept));
            }
            fieldLength += count;
            done += count;
        }
    }

    /** Ends the string, with a remark on all of it unless that is empty. */
    void finish(String note) throws IOException {
        endField(note);
    }

    private long maxFieldLength() {
        long toMark = sink.mark(level) - fieldOffset;
        return sink.isFull() ? PIECE_SIZE : toMark >= PIECE_SIZE ? toMark - toMark % PIECE_SIZE : Long.MAX_VALUE;
    }

    private void endField(String note) throws IOException {
        Bytes bytes = Bytes.of(shown, 0, (int) Math.min(fieldLength, PIECE_SIZE));
        long more = fieldLength - bytes.length();
        String meaning = Words.quoted(bytes) + (more > 0 ? " and " + Words.count(more, "more byte") : "");
        String fieldName = fieldOffset == runOffset ? name : name + ", continued";
        sink.add(level, fieldOffset, fieldLength, bytes, fieldName, Words.noted(meaning, note), role);
        fieldOffset += fieldLength;
        fieldLength = 0;
    }
}
