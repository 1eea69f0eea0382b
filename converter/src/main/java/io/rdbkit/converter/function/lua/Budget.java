package io.rdbkit.converter.function.lua;

/** What one library may cost. All of it is counted, not measured, so the verdict is the same on any machine. */
final class Budget {
    static final int MAX_CODE_BYTES = 2 << 20;
    static final int MAX_TOKENS = 100_000;

    /** Steps are earned by length, so that a file of many small libraries takes time in proportion to its size. */
    private static final int STEPS_PER_BYTE = 256;

    private static final int MAX_STEPS = 1_000_000;
    private static final int MAX_ALLOCATED_BYTES = 4 << 20;
    private static final int MAX_DEPTH = 256;
    private static final int MAX_VALUES_IN_LIST = 1000;
    private static final int BYTES_PER_STEP = 64;

    private long steps;
    private long bytes = MAX_ALLOCATED_BYTES;
    private int depth;

    Budget(int codeByteCount) {
        steps = Math.min(MAX_STEPS, (long) STEPS_PER_BYTE * codeByteCount);
    }

    void spend(int stepCount) throws Halt {
        steps -= stepCount;
        if (steps < 0) {
            throw Halt.doubt("it runs for longer than the check allows");
        }
    }

    /** Pays for comparing or scanning a value, which takes long only if it is a string. */
    void read(Object value) throws Halt {
        spend(value instanceof String text ? text.length() / BYTES_PER_STEP : 0);
    }

    /** Pays for copying a list of arguments or results. */
    void pass(int valueCount) throws Halt {
        if (valueCount > MAX_VALUES_IN_LIST) {
            throw Halt.doubt("it passes more values than the check allows");
        }
        spend(valueCount);
    }

    /** Pays for something that may outlive its statement. Nothing is refunded. */
    void allocate(long byteCount) throws Halt {
        bytes -= byteCount;
        if (bytes < 0) {
            throw Halt.doubt("it takes more memory than the check allows");
        }
    }

    /** Takes a step that uses Java's stack until {@link #leave}. */
    void enter() throws Halt {
        if (++depth > MAX_DEPTH) {
            throw Halt.doubt("it nests more deeply than the check allows");
        }
        spend(1);
    }

    void leave() {
        depth--;
    }
}
