package io.rdbkit.replay.commands;

/** The four ways to give an expiry, by the names of their options. */
enum ExpiryUnit {
    EX(1000, true),
    PX(1, true),
    EXAT(1000, false),
    PXAT(1, false);

    private final int millis;
    private final boolean isDuration;

    ExpiryUnit(int millis, boolean isDuration) {
        this.millis = millis;
        this.isDuration = isDuration;
    }

    /** Reads the next argument, and returns milliseconds since 1970. */
    long read(Call call) {
        return toMillis(call.nextInteger(), call);
    }

    long toMillis(long amount, Call call) {
        try {
            long time = Math.addExact(Math.multiplyExact(amount, millis), isDuration ? call.startOfDuration() : 0);
            // The first millisecond is as past as any before it, and is not mistaken for no expiry.
            return Math.max(time, 1);
        } catch (ArithmeticException e) {
            throw Call.malformed("a time");
        }
    }
}
