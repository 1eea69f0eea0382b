package io.rdbkit.converter;

import static org.assertj.core.api.Assertions.assertThat;

import io.rdbkit.fixtures.RedisServer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Lists that a server compressed, of the kinds that suit the reuse of its copies well and badly. */
class RecompressionTest {
    private final Random random = new Random(5);

    @TempDir
    Path folder;

    private Object[] elements(String kind) {
        int[] cycle = random.ints(700, 13, 128).toArray();
        Object[] elements = new Object[3000];
        Arrays.setAll(elements, i -> switch (kind) {
            case "words" -> "user-" + "abcdefgh".substring(random.nextInt(4)) + "@example.org";
            case "documents" ->
                "{\"state\":\"shipped\",\"id\":" + random.nextInt() + "}" + " ".repeat(random.nextInt(300));
            case "cycles" -> Integer.toString(cycle[i % cycle.length]);
            default -> throw new IllegalArgumentException(kind);
        });
        return elements;
    }

    @ParameterizedTest
    @CsvSource({
        "words, redis-6.2, redis-7.0, -2",
        "words, redis-7.0, redis-6.2, -2",
        "documents, redis-6.2, redis-7.0, -2",
        "documents, redis-7.0, redis-6.2, -2",
        "documents, redis-6.2, redis-7.0, 3000",
        "cycles, redis-6.2, redis-7.0, -2",
        "cycles, redis-7.0, redis-6.2, -2"
    })
    @Tag("server")
    void theOtherServerLoadsItAndWouldSaveLittleLess(String kind, String from, String to, int nodeLimit)
            throws IOException {
        try (RedisServer source = RedisServer.start(from, "list-max-ziplist-size " + nodeLimit)) {
            source.call(
                    "RPUSH",
                    Stream.concat(Stream.of("list"), Stream.of(elements(kind))).toArray());
            Converted converted = Converted.of(Files.readAllBytes(source.save(folder.resolve("in.rdb"))), to);
            try (RedisServer target = converted.loadIn(to, folder)) {
                assertThat(target.text("DEBUG", "DIGEST")).isEqualTo(source.text("DEBUG", "DIGEST"));
                assertThat((long) converted.bytes().length)
                        .isLessThan(Files.size(target.save(folder.resolve("saved.rdb"))) * 115 / 100);
            }
        }
    }
}
