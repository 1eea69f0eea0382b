package io.rdbkit.inspector;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import io.rdbkit.converter.Remark;
import io.rdbkit.converter.Target;
import io.rdbkit.fixtures.Contents;
import io.rdbkit.fixtures.Dump;
import io.rdbkit.fixtures.Dumps;
import io.rdbkit.fixtures.Latin1;
import io.rdbkit.fixtures.RdbBuilder;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.Source;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MemoryReportTest {
    private static final long WRITTEN_AT = 1_700_000_000_000L;

    private static MemoryReport estimate(byte[] file, MemoryOptions options) throws IOException {
        return MemoryEstimator.estimate(Source.of(new ByteArrayInputStream(file), "test"), options);
    }

    private static MemoryReport estimate(byte[] file) throws IOException {
        return estimate(file, MemoryOptions.defaults());
    }

    private static byte[] withKeys(Stream<String> keys) {
        RdbBuilder file = RdbBuilder.redis(9).aux("ctime", "1").selectDb(0);
        keys.forEach(key -> file.key(0, key).str("v"));
        return file.end();
    }

    /** The keys of each pattern that has no children. It also checks that children add up to their parent. */
    private static Map<String, Long> leaves(Prefix prefix) {
        if (prefix.children().isEmpty()) {
            return Map.of(prefix.pattern().toString(), prefix.keyCount());
        }
        assertThat(prefix.children().stream().mapToLong(Prefix::byteCount).sum())
                .isEqualTo(prefix.byteCount());
        assertThat(prefix.children().stream().mapToLong(Prefix::keyCount).sum()).isEqualTo(prefix.keyCount());
        Map<String, Long> leaves = new HashMap<>();
        prefix.children().forEach(child -> leaves.putAll(leaves(child)));
        return leaves;
    }

    @ParameterizedTest
    @CsvSource({
        "user:1234:cart, user:*:cart",
        "api/v2/order_77, api/v2/order_*",
        "key42, key*",
        "i18n:oauth2:s3, i18n:oauth2:s3",
        "seen:10.0.0.7, seen:*",
        "day_2026-01-31_total, day_*_total",
        "job:123e4567-e89b-abcd-a456-426614174000:log, job:*:log",
        "job:abcdefab-e89b-abcd-a456-426614174000, job:*",
        "sha:9f86d081884c7d65, sha:*",
        "token:Zk3xQp9LmA, token:*",
        "mail:ann@example.org:inbox, mail:*:inbox",
        "{cart:17}:items, {cart:*}:items",
        "trailing:, trailing:",
        "a:b:c:d:e:f:g:h:i:j, a:b:c:d:e:f:g:*",
        "'', ''"
    })
    void foldsWhatLooksLikeAnId(String key, String pattern) throws IOException {
        assertThat(leaves(estimate(withKeys(Stream.of(key))).prefixes())).isEqualTo(Map.of(pattern, 1L));
    }

    @Test
    void cutsAtTheSeparatorsThatItIsGiven() throws IOException {
        Prefix root = estimate(
                        withKeys(Stream.of("a.b", "a.c")),
                        MemoryOptions.defaults().withSeparators("."))
                .prefixes();

        assertThat(root.children()).extracting(Prefix::pattern).containsExactly(Bytes.of("a."));
        assertThatThrownBy(() -> MemoryOptions.defaults().withSeparators("é")).hasMessageContaining("punctuation");
    }

    private static String name(Random random) {
        return random.ints(9, 'a', 'z' + 1).mapToObj(Character::toString).collect(Collectors.joining());
    }

    @Test
    void foldsNamesWhereThereAreTooManyAndKeepsTheHeavyOnes() throws IOException {
        Random random = new Random(1);
        MemoryReport report = estimate(withKeys(IntStream.range(0, 60_000)
                .mapToObj(
                        i -> i == 0 ? "config" : i % 10 == 1 ? "user:admin:" + i : "user:" + name(random) + ":cart")));

        assertThat(leaves(report.prefixes()))
                .isEqualTo(Map.of("config", 1L, "user:admin:*", 6000L, "user:*:cart", 53_999L));
        assertThat(report.arePrefixesExact()).isFalse();
    }

    @Test
    void staysSmallAndTheSameOnAnyNumberOfThreadsWhateverTheKeys() throws IOException {
        Random random = new Random(2);
        byte[] file = withKeys(Stream.generate(() -> random.ints(7, 0, 18)
                        .mapToObj(n -> "uvwxyz".charAt(n / 3) + "" + ":/|".charAt(n % 3))
                        .collect(Collectors.joining()))
                .limit(40_000));
        MemoryReport one = estimate(file, MemoryOptions.defaults().withThreads(1));

        assertThat(leaves(one.prefixes())).hasSizeBetween(100, 20_000);
        assertThat(one.prefixes().keyCount()).isEqualTo(40_000);
        assertThat(estimate(file, MemoryOptions.defaults().withThreads(5)).toJson())
                .isEqualTo(one.toJson());
    }

    @Test
    void sortsExpiriesIntoPeriodsFromTheTimeOfWriting() throws IOException {
        RdbBuilder file = RdbBuilder.redis(9)
                .aux("ctime", "" + WRITTEN_AT / 1000)
                .selectDb(0)
                .key(0, "lasting")
                .str("v");
        for (long expiry :
                new long[] {0, WRITTEN_AT - 1, WRITTEN_AT + 3_600_000, WRITTEN_AT + 3_600_001, Long.MAX_VALUE}) {
            file.expiresAtMillis(expiry).key(0, "k" + expiry).str("v");
        }

        assertThat(estimate(file.end()).byExpiry().entrySet())
                .filteredOn(period -> period.getValue().keyCount() > 0)
                .extracting(Map.Entry::getKey, period -> period.getValue().keyCount())
                .containsExactly(
                        tuple("expired", 2L),
                        tuple("hour", 1L),
                        tuple("day", 1L),
                        tuple("later", 1L),
                        tuple("never", 1L));
    }

    @Test
    void ranksKeysBySizeAndByFrequency() throws IOException {
        byte[] file = RdbBuilder.redis(9)
                .selectDb(0)
                .u8(249, 5)
                .key(0, "big")
                .str("v".repeat(1000))
                .u8(249, 9)
                .key(0, "one")
                .str("v")
                .u8(249, 200)
                .key(0, "two")
                .str("v")
                .end();
        MemoryReport report = estimate(file, MemoryOptions.defaults().withTopCount(2));

        assertThat(report.largestKeys()).extracting(key -> key.key().utf8()).containsExactly("big", "one");
        assertThat(report.hottestKeys()).extracting(key -> key.key().utf8()).containsExactly("two", "one");
    }

    @ParameterizedTest
    @CsvSource({"redis-2.4, redis-2.6", "redis-5.0, redis-5.0", "redis-7.4, redis-7.4", "redis-8.8, redis-8.8"})
    void estimatesForTheWriterByDefault(String writer, String server) throws IOException {
        assertThat(estimate(Dumps.named(writer + "/basic").bytes()).server().name())
                .isEqualTo(server);
    }

    @Test
    void countsEveryKeyAndElementInEachEncoding() throws IOException {
        for (Dump dump : SnapshotInfoTest.dumpsWithContents().stream()
                .filter(dump -> dump.name().matches(".*/(basic|quicklists|field-ttl|zipmap-edges|long-ziplist)"))
                .toList()) {
            Contents contents = dump.expected().orElseThrow();
            MemoryReport report =
                    estimate(dump.bytes(), MemoryOptions.defaults().withTopCount(1000));
            assertThat(report.keyspace().total().keyCount())
                    .isEqualTo(SnapshotInfoTest.read(dump.path())
                            .keyspace()
                            .total()
                            .keyCount());
            for (KeyEstimate key : report.largestKeys()) {
                Object value = contents.key(
                                key.database(), Latin1.text(key.key().toByteArray()))
                        .map(record -> record.get("value"))
                        .orElse(null);
                if (value instanceof List<?> elements) {
                    assertThat(key.elementCount())
                            .as("%s in %s", key.key(), dump)
                            .isEqualTo(elements.size());
                }
            }
        }
    }

    @Test
    void saysWhatItLeavesOutOrGuesses() throws IOException {
        assertThat(estimate(Dumps.named("redis-8.8/vector-set").bytes()).remarks())
                .extracting(Remark::id)
                .containsExactly("unknown-layout");
        assertThat(estimate(
                                Dumps.appendOnlyFile().bytes(),
                                MemoryOptions.defaults().withServer(Target.parse("keydb")))
                        .remarks())
                .extracting(Remark::id)
                .containsExactly("later-commands", "borrowed-model");
    }

    @Test
    void givesDamageInAPackedValueItsKey() {
        byte[] file = RdbBuilder.redis(9)
                .selectDb(0)
                .key(13, "odd")
                .str(RdbBuilder.ziplist("field"))
                .end();

        assertThatThrownBy(() -> estimate(file))
                .isInstanceOf(RdbException.class)
                .hasMessageContaining("odd");
    }
}
