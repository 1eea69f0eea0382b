package io.rdbkit.inspector;

import io.rdbkit.fixtures.Latin1;
import io.rdbkit.fixtures.Logs;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/** One file of random commands, each unlike any other, with values that tempt a search for commands. */
final class LogTraffic {
    private static final String BAIT = Logs.of("FLUSHALL", "SET bait 1");

    /** What happens to files. */
    enum Damage {
        CUT,
        ZERO_TAIL,
        ZERO_HOLE,
        NOISE,
        MISSING_BYTES,
        ONE_BYTE,
        LF_LINE_ENDS;

        String apply(String text, Random random) {
            int start = random.nextInt(text.length());
            int end = Math.min(text.length(), start + 1 + random.nextInt(200));
            String before = text.substring(0, start);
            return switch (this) {
                case CUT -> before;
                case ZERO_TAIL -> before + "\0".repeat(4096);
                case ZERO_HOLE -> before + "\0".repeat(end - start) + text.substring(end);
                case NOISE -> before + noise(random, end - start) + text.substring(end);
                case MISSING_BYTES -> before + text.substring(end);
                case ONE_BYTE -> before + noise(random, 1) + text.substring(start + 1);
                case LF_LINE_ENDS -> text.replace("\r\n", "\n");
            };
        }
    }

    /** The commands and annotations. */
    final List<String> frames = new ArrayList<>();

    LogTraffic(Random random, int count, boolean hasTimestamps) {
        frames.add(Logs.of("SELECT 0"));
        for (int i = 0; i < count; i++) {
            String unique = Long.toHexString(random.nextLong());
            switch (random.nextInt(12)) {
                case 0 -> frames.add(Logs.of("SELECT " + random.nextInt(3)));
                case 1 -> frames.add(hasTimestamps ? Logs.of("#TS:" + (1_700_000_000 + i)) : Logs.of("DEL " + unique));
                case 2 ->
                    frames.addAll(List.of(
                            Logs.of("MULTI"), Logs.of("INCR " + unique), Logs.of("SADD s " + unique), Logs.of("EXEC")));
                case 3 -> frames.add(Logs.command("SET", unique, BAIT));
                case 4 -> frames.add(Logs.command("RPUSH", "l", unique + BAIT + unique, unique));
                case 5 -> frames.add(Logs.command("HSET", "h", unique, noise(random, random.nextInt(150))));
                default -> frames.add(Logs.of("SET " + unique + " " + i));
            }
        }
    }

    private static String noise(Random random, int length) {
        byte[] bytes = new byte[length];
        random.nextBytes(bytes);
        return Latin1.text(bytes);
    }

    String text() {
        return String.join("", frames);
    }
}
