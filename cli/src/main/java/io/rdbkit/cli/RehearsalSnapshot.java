package io.rdbkit.cli;

import io.rdbkit.converter.ConvertOptions;
import io.rdbkit.converter.Destination;
import io.rdbkit.converter.NewKey;
import io.rdbkit.converter.RdbWriter;
import io.rdbkit.converter.Target;
import io.rdbkit.reader.Bytes;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;

/** Makes up the input of the {@link Rehearsal}. It runs in a JVM of its own, so that its work is not recorded as hot. */
public final class RehearsalSnapshot {
    /** Only a Java that records what is hot gains from a run that is long enough to show it. */
    private static final int KEY_COUNT = Runtime.version().feature() >= 25 ? 100_000 : 2000;

    private static final List<String> WORDS =
            List.of("order", "berlin", "active", "pending", "mobile", "invoice", "guest");

    private final Random random = new Random(1);

    private RehearsalSnapshot() {}

    /** Takes no arguments, and writes to standard output. */
    public static void main(String[] arguments) throws IOException {
        new RehearsalSnapshot().write(Destination.of(System.out, "standard output"));
    }

    /** The kinds of value that an application has, in ziplists, as Redis 6.2 saves them. */
    private void write(Destination out) throws IOException {
        try (RdbWriter writer = RdbWriter.open(out, ConvertOptions.defaults().withTarget(Target.parse("6.2")))) {
            for (int number = 0; number < KEY_COUNT; number++) {
                NewKey key = writer.key(Bytes.of("key:" + number));
                if (number % 7 == 0) {
                    key.expiringAt(4_102_444_800_000L);
                }
                List<Bytes> elements = Stream.generate(this::element)
                        .limit(random.nextInt(200) == 0 ? 1500 : 5 + random.nextInt(40))
                        .toList();
                switch (number % 10) {
                    case 0, 1, 2 -> key.writeHash(byName(elements, element -> element));
                    case 3 -> key.writeSortedSet(byName(elements, element -> random.nextInt(100_000) / 4.0));
                    case 4 -> key.writeList(elements);
                    case 5 -> key.writeSet(Set.copyOf(number % 20 == 5 ? elements : List.of(Bytes.of("1"))));
                    case 6 -> key.writeString(elements.get(0));
                    default -> key.writeString(Bytes.of(elements.toString()));
                }
            }
            writer.commit();
        }
    }

    private Bytes element() {
        return Bytes.of(
                switch (random.nextInt(4)) {
                    case 0 -> Integer.toString(random.nextInt(1 << random.nextInt(31)));
                    case 1 -> Long.toHexString(random.nextLong());
                    default -> word() + "-" + word();
                });
    }

    private String word() {
        return WORDS.get(random.nextInt(WORDS.size()));
    }

    private <T> Map<Bytes, T> byName(List<Bytes> elements, Function<Bytes, T> value) {
        Map<Bytes, T> named = new LinkedHashMap<>();
        elements.forEach(element -> named.put(Bytes.of(word() + ":" + named.size()), value.apply(element)));
        return named;
    }
}
