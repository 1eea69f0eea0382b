package io.rdbkit.converter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.rdbkit.fixtures.RdbBuilder;
import io.rdbkit.fixtures.RedisServer;
import io.rdbkit.reader.Source;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** One list that is too large for a batch, whose nodes are therefore shared out among threads. */
class LongListTest {
    private static final int NODE_COUNT = 1500;

    @TempDir
    Path folder;

    /** Among its ordinary nodes are an empty one, one that is large when expanded, and one that is large as stored. */
    private static RdbBuilder queue(int damagedNode) {
        return queue(damagedNode, new Object[0]);
    }

    private static RdbBuilder queue(int damagedNode, Object[] oddNode) {
        Random random = new Random(18);
        RdbBuilder file = RdbBuilder.redis(9).selectDb(0).key(14, "queue").len(NODE_COUNT);
        for (int node = 0; node < NODE_COUNT; node++) {
            Object[] entries = switch (node) {
                case 300 -> oddNode;
                case 600 -> new Object[] {"x".repeat(400_000)};
                case 900 -> new Object[] {"y".repeat(1_500_000), 7};
                default ->
                    random.longs(300)
                            .mapToObj(number -> number % 3 == 0 ? (Object) number : "job:" + number)
                            .toArray();
            };
            byte[] ziplist = RdbBuilder.ziplist(entries);
            ziplist[ziplist.length - 1] ^= (byte) (node == damagedNode ? 1 : 0);
            if (node % 2 == 0 && node != 900) {
                file.lzfStr(ziplist);
            } else {
                file.str(ziplist);
            }
        }
        return file.key(0, "after").str("v");
    }

    @Test
    @Tag("server")
    void givesTheSameBytesOnAnyNumberOfThreadsAndTheSameListInAServer() throws IOException {
        Path original = Files.write(folder.resolve("original.rdb"), queue(-1).endWithZeroChecksum());
        Path up = convertOnOneAndOnSeveralThreads(original, "7.0");
        Path down = convertOnOneAndOnSeveralThreads(up, "6.2");
        try (RedisServer first = RedisServer.load("redis-7.0", original);
                RedisServer second = RedisServer.load("redis-7.0", up);
                RedisServer third = RedisServer.load("redis-6.2", down)) {
            assertThat(second.jedis().llen("queue")).isEqualTo(300L * (NODE_COUNT - 3) + 3);
            assertThat(List.of(second.text("DEBUG", "DIGEST"), third.text("DEBUG", "DIGEST")))
                    .containsOnly(first.text("DEBUG", "DIGEST"));
        }
    }

    /** A file gets the input's count at once and starts again if that was wrong, where a stream has to wait for it. */
    @ParameterizedTest
    @CsvSource({"1, 1, 1", "0, 0, 2", "3, 16378, 2"})
    void givesAFileTheBytesThatAStreamGets(int entryCount, int entryLength, int readings) throws IOException {
        byte[] bytes = queue(
                        -1,
                        Collections.nCopies(entryCount, "z".repeat(entryLength)).toArray())
                .end();
        ByteArrayOutputStream stream = new ByteArrayOutputStream();
        AtomicInteger opened = new AtomicInteger();
        Source input = Source.of(
                () -> {
                    opened.incrementAndGet();
                    return new ByteArrayInputStream(bytes);
                },
                "a queue");
        Converter.convert(input, Destination.of(stream, "a stream"), ConvertOptions.defaults());
        for (int threads : List.of(1, 4)) {
            opened.set(0);
            Path file = folder.resolve(threads + ".rdb");
            ConversionReport report = Converter.convert(
                    input, Destination.of(file), ConvertOptions.defaults().withThreads(threads));
            assertThat(Files.readAllBytes(file)).isEqualTo(stream.toByteArray());
            assertThat(report.keysWritten()).isEqualTo(2);
            assertThat(opened).hasValue(readings);
        }
        try (Stream<Path> files = Files.list(folder)) {
            assertThat(files).hasSize(2);
        }
    }

    @Test
    void namesDamageAlikeOnAnyNumberOfThreads() throws IOException {
        byte[] damaged = queue(1001).endWithZeroChecksum();
        for (byte[] bytes : List.of(damaged, Arrays.copyOf(damaged, damaged.length / 2))) {
            Path input = Files.write(folder.resolve("damaged.rdb"), bytes);
            List<String> messages = Stream.of(1, 4)
                    .map(threads ->
                            catchThrowable(() -> convert(input, "7.0", threads)).getMessage())
                    .toList();
            assertThat(messages.get(1)).contains("queue").isEqualTo(messages.get(0));
        }
    }

    private Path convertOnOneAndOnSeveralThreads(Path input, String target) throws IOException {
        Path output = convert(input, target, 4);
        assertThat(Files.mismatch(output, convert(input, target, 1))).isNegative();
        return output;
    }

    private Path convert(Path input, String target, int threads) throws IOException {
        Path output = folder.resolve(target + "-" + threads + ".rdb");
        Converter.convert(
                input,
                output,
                ConvertOptions.defaults().withTarget(Target.parse(target)).withThreads(threads));
        return output;
    }
}
