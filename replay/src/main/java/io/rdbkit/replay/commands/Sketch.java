package io.rdbkit.replay.commands;

import static io.rdbkit.encodings.internal.HyperLogLog.CACHE_OFFSET;
import static io.rdbkit.encodings.internal.HyperLogLog.HEADER_SIZE;
import static io.rdbkit.encodings.internal.HyperLogLog.runLength;
import static io.rdbkit.encodings.internal.HyperLogLog.runSize;
import static io.rdbkit.encodings.internal.HyperLogLog.runValue;
import static io.rdbkit.encodings.internal.HyperLogLog.writeRun;

import io.rdbkit.encodings.internal.Endian;
import io.rdbkit.encodings.internal.HyperLogLog;
import io.rdbkit.replay.keyspace.CommandError;
import io.rdbkit.replay.value.Slice;
import io.rdbkit.replay.value.StringValue;

/** Edits the {@link HyperLogLog} in a string. A client can read that string, so its bytes are those that a server gets. */
final class Sketch {
    /** The default of {@code hll-sparse-max-bytes}. */
    private static final int MAX_SPARSE_SIZE = 3000;

    /** After a change, a server tries to join this many pairs of runs, from the one before the change. */
    private static final int JOIN_TRIES = 5;

    private final StringValue string;

    Sketch(StringValue string) {
        this.string = string;
        if (!HyperLogLog.hasHeader(array(), 0, string.length())) {
            throw notASketch();
        }
    }

    private static CommandError notASketch() {
        return CommandError.failed("the string is not a HyperLogLog");
    }

    private byte[] array() {
        return string.bytes().array();
    }

    boolean isDense() {
        return HyperLogLog.isDense(array(), 0);
    }

    byte[] registers() {
        byte[] registers = HyperLogLog.registers(array(), 0, string.length());
        if (registers == null) {
            throw notASketch();
        }
        return registers;
    }

    void makeDense() {
        if (!isDense()) {
            string.splice(0, string.length(), Slice.of(HyperLogLog.dense(array(), registers())));
        }
    }

    void markCountStale() {
        Endian.putLongLe(array(), CACHE_OFFSET, Endian.getLongLe(array(), CACHE_OFFSET) | Long.MIN_VALUE);
    }

    void cacheCount() {
        if (Endian.getLongLe(array(), CACHE_OFFSET) < 0) {
            long count = HyperLogLog.count(array(), 0, string.length());
            if (count < 0) {
                throw notASketch();
            }
            Endian.putLongLe(array(), CACHE_OFFSET, count);
        }
    }

    /** Makes a register hold at least this value, and says whether it held less. */
    boolean raise(int index, int value) {
        if (value > HyperLogLog.MAX_SPARSE_VALUE) {
            makeDense();
        }
        if (!isDense()) {
            return raiseSparse(index, value);
        }
        boolean isLess = HyperLogLog.denseRegister(array(), 0, index) < value;
        if (isLess) {
            HyperLogLog.setDenseRegister(array(), index, value);
        }
        return isLess;
    }

    private boolean raiseSparse(int index, int value) {
        byte[] array = array();
        int previous = HEADER_SIZE;
        int before = index;
        for (int at = HEADER_SIZE; at < string.length() && at + runSize(array, at) <= string.length(); ) {
            if (before < runLength(array, at)) {
                boolean isLess = runValue(array, at) < value;
                if (isLess && !splitRun(at, before, value)) {
                    makeDense();
                    return raise(index, value);
                }
                joinRuns(previous, isLess ? JOIN_TRIES : 0);
                return isLess;
            }
            before -= runLength(array, at);
            previous = at;
            at += runSize(array, at);
        }
        throw notASketch();
    }

    /** Gives one register of a run another value, unless that makes the string too long to stay sparse. */
    private boolean splitRun(int at, int before, int value) {
        byte[] array = array();
        byte[] runs = new byte[5];
        int size = writeRun(runValue(array, at), before, runs, 0);
        size = writeRun(value, 1, runs, size);
        size = writeRun(runValue(array, at), runLength(array, at) - before - 1, runs, size);
        int growth = size - runSize(array, at);
        if (growth > 0 && string.length() + growth > MAX_SPARSE_SIZE) {
            return false;
        }
        string.splice(at, at + runSize(array, at), new Slice(runs, 0, size));
        return true;
    }

    private void joinRuns(int start, int tries) {
        byte[] array = array();
        for (int at = start, left = tries; left > 0 && at + 1 < string.length(); left--) {
            int value = runValue(array, at);
            boolean areAlike = value > 0 && value == runValue(array, at + 1);
            if (areAlike && runLength(array, at) + runLength(array, at + 1) <= HyperLogLog.MAX_VALUE_RUN) {
                writeRun(value, runLength(array, at) + runLength(array, at + 1), array, at);
                string.splice(at + 1, at + 2, Slice.EMPTY);
            } else {
                at += runSize(array, at);
            }
        }
    }
}
