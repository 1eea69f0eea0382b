package io.rdbkit.replay.commands;

import static io.rdbkit.encodings.internal.HyperLogLog.INDEX_BITS;
import static io.rdbkit.encodings.internal.HyperLogLog.REGISTER_COUNT;

import io.rdbkit.encodings.internal.HyperLogLog;
import io.rdbkit.replay.value.Slice;
import io.rdbkit.replay.value.StringValue;
import java.io.IOException;
import java.util.List;
import org.apache.commons.codec.digest.MurmurHash2;

/** HyperLogLogs. Even a count is a write, since it is cached in the string. */
final class HyperLogLogCommands {
    private static final int HASH_SEED = 0xADC83B19;

    private HyperLogLogCommands() {}

    static void add(Call call) throws IOException {
        Slice key = call.next();
        boolean isChanged = !call.database().contains(key);
        Sketch sketch = findOrAdd(call, key);
        while (call.hasNext()) {
            byte[] element = call.next().copy().array();
            long hash = MurmurHash2.hash64(element, element.length, HASH_SEED);
            int rank = Math.min(Long.numberOfTrailingZeros(hash >>> INDEX_BITS), Long.SIZE - INDEX_BITS) + 1;
            isChanged |= sketch.raise((int) hash & (REGISTER_COUNT - 1), rank);
        }
        if (isChanged) {
            sketch.markCountStale();
        }
    }

    static void merge(Call call) throws IOException {
        List<Slice> keys = call.rest();
        byte[] highest = new byte[REGISTER_COUNT];
        boolean isAnyDense = false;
        for (Slice key : keys) {
            StringValue string = call.database().find(key, StringValue.class);
            if (string != null) {
                Sketch source = new Sketch(string);
                byte[] registers = source.registers();
                for (int index = 0; index < REGISTER_COUNT; index++) {
                    highest[index] = (byte) Math.max(highest[index], registers[index]);
                }
                isAnyDense |= source.isDense();
            }
        }
        Sketch result = findOrAdd(call, keys.get(0));
        if (isAnyDense) {
            result.makeDense();
        }
        byte[] own = result.registers();
        for (int index = 0; index < REGISTER_COUNT; index++) {
            if (highest[index] > own[index]) {
                result.raise(index, highest[index]);
            }
        }
        result.markCountStale();
    }

    /** The count of several keys together is not cached. */
    static void cacheCount(Call call) throws IOException {
        StringValue string = call.database().find(call.next(), StringValue.class);
        if (string != null && !call.hasNext()) {
            new Sketch(string).cacheCount();
        }
    }

    static void debug(Call call) throws IOException {
        if (!call.take("TODENSE") && !call.take("GETREG")) {
            throw call.unknownOption();
        }
        StringValue string = call.database().find(call.next(), StringValue.class);
        if (string != null) {
            new Sketch(string).makeDense();
        }
    }

    private static Sketch findOrAdd(Call call, Slice key) throws IOException {
        return new Sketch(call.database()
                .findOrAdd(key, StringValue.class, () -> new StringValue(Slice.of(HyperLogLog.empty()))));
    }
}
