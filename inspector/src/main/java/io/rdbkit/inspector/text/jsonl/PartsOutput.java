package io.rdbkit.inspector.text.jsonl;

import io.rdbkit.reader.buffer.BulkOutputStream;
import java.io.IOException;
import java.util.Arrays;

/** Writes bytes of unknown length as one value: a single string if they are few, else parts cut between characters. */
final class PartsOutput extends BulkOutputStream {
    /** One byte more than a part, to see that there is more and whether the cut would split a character. */
    private static final int CAPACITY = Jsonl.MAX_PART_BYTES + 1;

    private final JsonOutput json;
    private byte[] waiting = {};
    private int size;
    private boolean hasParts;

    PartsOutput(JsonOutput json) {
        this.json = json;
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
        if (length > waiting.length - size && waiting.length < CAPACITY) {
            waiting = Arrays.copyOf(waiting, (int) Math.min(CAPACITY, 2 * ((long) size + length)));
        }
        for (int done = 0; done < length; ) {
            int count = Math.min(length - done, CAPACITY - size);
            System.arraycopy(bytes, offset + done, waiting, size, count);
            size += count;
            done += count;
            if (size == CAPACITY) {
                writePart();
            }
        }
    }

    private void writePart() throws IOException {
        if (!hasParts) {
            json.open('{').name(Field.PARTS).open('[');
            hasParts = true;
        }
        int cut = JsonText.boundary(waiting, Jsonl.MAX_PART_BYTES);
        json.part(waiting, 0, cut);
        size -= cut;
        System.arraycopy(waiting, cut, waiting, 0, size);
    }

    void end() throws IOException {
        json.part(waiting, 0, size);
        if (hasParts) {
            json.close(']').close('}');
        }
        size = 0;
        hasParts = false;
    }
}
