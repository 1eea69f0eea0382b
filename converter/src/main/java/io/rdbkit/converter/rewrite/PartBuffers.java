package io.rdbkit.converter.rewrite;

import io.rdbkit.encodings.Lzf;
import io.rdbkit.reader.scan.Batch;
import java.io.IOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One worker's buffers, made as outputs are needed. Their memory does not grow with the number of outputs. */
final class PartBuffers {
    /** What the buffers may hold together before they wait for their turn. */
    private static final int BUDGET = 2 << 20;

    private static final int MIN_LIMIT = 4096;

    /** Outputs that start late are databases, and a batch seldom has more than a few. */
    private static final int ASSUMED_LATE_COUNT = 2;

    /** A batch of tiny keys can be for many thousands of outputs, and even an empty buffer takes memory. */
    private static final int MAX_COUNT = 1024;

    private final Parts parts;
    private final @Nullable Batch batch;
    private final Plan plan;
    private final @Nullable Lzf lzf;
    private final int limit;
    private final Map<Integer, PartBuffer> buffers = new HashMap<>();

    /** By the low bits of their numbers, to spare each key a search of the map. */
    private final @Nullable PartBuffer[] recent;

    PartBuffers(Parts parts, @Nullable Batch batch, Plan plan, @Nullable Lzf lzf) {
        this.parts = parts;
        this.batch = batch;
        this.plan = plan;
        this.lzf = lzf;
        int count = parts.fixedCount == 0 ? ASSUMED_LATE_COUNT : parts.fixedCount;
        limit = Math.max(MIN_LIMIT, BUDGET / count);
        recent = new PartBuffer[Integer.highestOneBit(2 * count - 1)];
    }

    PartBuffer get(int number) throws IOException {
        int index = number & (recent.length - 1);
        PartBuffer buffer = recent[index];
        if (buffer == null || buffer.number != number) {
            buffer = buffers.get(number);
            if (buffer == null) {
                if (buffers.size() == MAX_COUNT) {
                    commit();
                    clear();
                }
                buffer = new PartBuffer(parts, number, batch, limit, plan, lzf);
                buffers.put(number, buffer);
            }
            recent[index] = buffer;
        }
        return buffer;
    }

    void seal() {
        for (PartBuffer buffer : buffers.values()) {
            buffer.seal();
        }
    }

    void commit() throws IOException {
        long held = 0;
        for (PartBuffer buffer : buffers.values()) {
            buffer.commit();
            held += buffer.out.buffer().array().length;
        }
        if (held > BUDGET && buffers.size() > 1) {
            clear();
        }
    }

    private void clear() {
        buffers.clear();
        Arrays.fill(recent, null);
    }
}
