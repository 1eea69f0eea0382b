package io.rdbkit.cli;

import io.rdbkit.cli.view.Console;
import io.rdbkit.converter.ConvertOptions;
import io.rdbkit.converter.NewKey;
import io.rdbkit.converter.RdbWriter;
import io.rdbkit.converter.Target;
import io.rdbkit.reader.Bytes;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * Runs the common commands on a made-up snapshot, so that the launcher can record the classes that they load, and from
 * Java 25 on which code is hot, and start faster next time.
 */
public final class Rehearsal {
    /** Only a Java that records what is hot gains from a run that is long enough to show it. */
    private static final int KEY_COUNT = Runtime.version().feature() >= 25 ? 150_000 : 2000;

    private static final List<String> WORDS =
            List.of("order", "berlin", "active", "pending", "mobile", "invoice", "guest");

    private final Random random = new Random(1);

    private Rehearsal() {}

    /** Takes no arguments, prints nothing and leaves no file. */
    public static void main(String[] arguments) throws IOException {
        Path folder = Files.createTempDirectory("rdbkit-");
        Path large = folder.resolve("large.rdb");
        Path in = folder.resolve("in.rdb");
        Path out = folder.resolve("out.rdb");
        try {
            new Rehearsal().writeSnapshot(large, KEY_COUNT);
            new Rehearsal().writeSnapshot(in, 100);
            run("convert", large.toString(), out.toString());
            run("convert", in.toString(), out.toString(), "--force", "--check");
            run("convert", out.toString(), "--dry-run", "--to", "6.2", "--json");
            run("convert", "--help");
            run("explain", in.toString(), "--key", "key:0");
            run("get", in.toString(), "key:0");
            run("grep", "key", in.toString());
            for (String command : List.of("info", "memory", "verify")) {
                run(command, in.toString());
            }
            for (String format : List.of("jsonl", "resp", "csv")) {
                run("export", in.toString(), "--format", format);
            }
        } finally {
            for (Path path : List.of(large, in, out, folder)) {
                Files.deleteIfExists(path);
            }
        }
    }

    /** The kinds of value that an application has, in ziplists, as Redis 6.2 saves them. */
    private void writeSnapshot(Path path, int keyCount) throws IOException {
        try (RdbWriter writer = RdbWriter.open(path, ConvertOptions.defaults().withTarget(Target.parse("6.2")))) {
            for (int number = 0; number < keyCount; number++) {
                NewKey key = writer.key(Bytes.of("key:" + number));
                if (number % 7 == 0) {
                    key.expiringAt(4_102_444_800_000L);
                }
                List<Bytes> elements = Stream.generate(this::element)
                        .limit(5 + random.nextInt(40))
                        .toList();
                switch (number % 8) {
                    case 0, 1, 2 -> key.writeHash(byName(elements, element -> element));
                    case 3 -> key.writeSortedSet(byName(elements, element -> random.nextInt(100_000) / 4.0));
                    case 4 -> key.writeList(elements);
                    case 5 -> key.writeSet(Set.copyOf(elements));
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

    private static void run(String... arguments) {
        OutputStream nowhere = OutputStream.nullOutputStream();
        if (Main.run(new Console(InputStream.nullInputStream(), nowhere, nowhere), arguments) != ExitCode.DONE) {
            throw new IllegalStateException("could not run " + String.join(" ", arguments));
        }
    }
}
