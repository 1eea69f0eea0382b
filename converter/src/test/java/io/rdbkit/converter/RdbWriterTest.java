package io.rdbkit.converter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.rdbkit.fixtures.RedisServer;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.ConsumerGroup;
import io.rdbkit.reader.RdbReader;
import io.rdbkit.reader.StreamConsumer;
import io.rdbkit.reader.StreamId;
import io.rdbkit.reader.UsageException;
import io.rdbkit.reader.ValueType;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RdbWriterTest {
    private static final long LATER = 4102444800000L;

    @TempDir
    Path folder;

    private interface Keys {
        void writeTo(RdbWriter writer) throws IOException;
    }

    private static Bytes b(Object text) {
        return Bytes.of(String.valueOf(text));
    }

    private static ConvertOptions to(String target) {
        return ConvertOptions.defaults().withTarget(Target.parse(target));
    }

    private Path file() {
        return folder.resolve("out.rdb");
    }

    private ConversionReport write(ConvertOptions options, Keys keys) throws IOException {
        try (RdbWriter writer = RdbWriter.open(file(), options)) {
            keys.writeTo(writer);
            return writer.commit();
        }
    }

    @Tag("server")
    @ParameterizedTest
    @ValueSource(strings = {"redis-2.8", "redis-6.2", "redis-8.8", "valkey-9.1"})
    void aServerHoldsWholeValuesOfEverySize(String name) throws IOException {
        Map<Bytes, Double> scores = new HashMap<>();
        Map<Bytes, Bytes> fields = new HashMap<>();
        for (int i = 0; i < 1000; i++) {
            scores.put(b("m" + i), -i / 4.0);
            fields.put(b("f" + i), b(i));
        }
        write(to(name), writer -> {
            writer.key(b("string")).inDatabase(3).expiringAt(LATER).writeString(b("hello"));
            writer.key(b("list")).writeList(List.of(b("b"), b(1), b("b")));
            writer.key(b("set")).writeSet(List.of(b(70000), b(-1)));
            writer.key(b("small")).writeSortedSet(Map.of(b("a"), 2.0, b("b"), Double.NEGATIVE_INFINITY, b("c"), 2.0));
            writer.key(b("large")).writeSortedSet(scores);
            writer.key(b("hash")).writeHash(fields);
            writer.key(b("empty")).writeList(List.of());
            writer.key(b("long")).openString().write(new byte[3 << 20]);
        });

        try (RedisServer server = RedisServer.load(name, file())) {
            assertThat(server.jedis().keys("*")).containsOnly("list", "set", "small", "large", "hash", "long");
            assertThat(server.jedis().lrange("list", 0, -1)).containsExactly("b", "1", "b");
            assertThat(server.jedis().smembers("set")).containsOnly("70000", "-1");
            assertThat(server.jedis().zrange("small", 0, -1)).containsExactly("b", "a", "c");
            assertThat(server.jedis().zrange("large", 0, 1)).containsExactly("m999", "m998");
            assertThat(server.jedis().hgetAll("hash")).hasSize(1000).containsEntry("f7", "7");
            assertThat(server.jedis().strlen("long")).isEqualTo(3 << 20);
            server.call("SELECT", 3);
            assertThat(server.jedis().get("string")).isEqualTo("hello");
            assertThat(server.jedis().pttl("string")).isPositive();
        }
    }

    @Tag("server")
    @Test
    void aServerHoldsExpiriesArraysGroupsAndFunctions() throws IOException {
        write(to("8.8"), writer -> {
            writer.writeFunction(b("#!lua name=lib\nredis.register_function('one', function() return 1 end)"));
            writer.key(b("h"))
                    .elements(ValueType.HASH)
                    .expiringAt(LATER)
                    .put(b("a"), b(1))
                    .put(b("b"), b(2));
            writer.key(b("a")).elements(ValueType.ARRAY).put(7, b("seven"));
            writer.key(b("s")).stream()
                    .entry(new StreamId(1, 0))
                    .field(b("f"), b(1))
                    .field(b("f"), b(2))
                    .entry(new StreamId(2, 0))
                    .field(b("g"), b(3))
                    .lastId(new StreamId(9, 9))
                    .group(b("group"), new StreamId(2, 0), OptionalLong.of(2))
                    .consumer(new StreamConsumer(b("ada"), 5, OptionalLong.empty()))
                    .pending(new StreamId(1, 0), 5, 3)
                    .released(new StreamId(2, 0), 0, 1);
        });

        try (RedisServer server = RedisServer.load("redis-8.8", file())) {
            assertThat(server.text("FCALL", "one", 0)).isEqualTo("1");
            assertThat(server.jedis().hpexpireTime("h", "a", "b")).containsExactly(LATER, -1L);
            assertThat(server.text("ARGET", "a", 7)).isEqualTo("seven");
            assertThat(server.text("XADD", "s", "9-*", "f", "v")).isEqualTo("9-10");
            assertThat(server.jedis().xpending("s", "group").getTotal()).isEqualTo(2);
            assertThat(server.jedis().xpending("s", "group").getConsumerMessageCount())
                    .containsEntry("ada", 1L);
        }
    }

    @Test
    void pendingEntriesAreStoredInTheOrderOfTheirIds() throws IOException {
        List<StreamId> ids = List.of(new StreamId(-1, 0), new StreamId(2, -1), new StreamId(2, 3), new StreamId(1, 9));
        write(to("7.0"), writer -> {
            StreamWriter stream = writer.key(b("s")).stream().group(b("g"), ids.get(0), OptionalLong.empty());
            for (StreamId id : ids) {
                stream.consumer(new StreamConsumer(b(id), 0, OptionalLong.empty()))
                        .pending(id, id.sequence(), 1);
            }
        });

        try (RdbReader reader = RdbReader.open(file())) {
            reader.nextKey();
            assertThat(reader.stream().readGroups().get(0).pending())
                    .allMatch(pending ->
                            pending.deliveredAtMillis() == pending.id().sequence())
                    .extracting(ConsumerGroup.Pending::id)
                    .isEqualTo(ids.stream().sorted().toList());
        }
    }

    @Test
    void aLossStopsTheCommitUnlessItIsAllowed() throws IOException {
        Keys keys = writer ->
                writer.key(b("h")).elements(ValueType.HASH).expiringAt(LATER).put(b("f"), b("v"));

        assertThatThrownBy(() -> write(to("7.0"), keys)).isInstanceOf(DataLossException.class);
        assertThat(folder).isEmptyDirectory();
        assertThat(write(to("7.0").withAllowedLosses(Set.of(LossKind.FIELD_EXPIRIES)), keys)
                        .losses())
                .extracting(Loss::samples)
                .containsExactly(List.of(b("h")));
    }

    @Test
    void whatAServerWouldRefuseIsTheCallersMistakeAndLeavesNoFile() {
        StreamId one = new StreamId(1, 0);
        Map<String, Keys> mistakes = Map.of(
                "\"a\" twice", writer -> writer.key(b("k")).writeSet(List.of(b("a"), b("a"))),
                "found NaN", writer -> writer.key(b("k")).writeSortedSet(Map.of(b("a"), Double.NaN)),
                "greater than 1-0",
                        writer -> writer.key(b("k")).stream()
                                .entry(one)
                                .field(b("f"), b("v"))
                                .entry(one)
                                .field(b("f"), b("v")),
                "at least one field", writer -> writer.key(b("k")).stream().entry(one),
                "no expiry",
                        writer -> writer.key(b("k"))
                                .elements(ValueType.LIST)
                                .expiringAt(5)
                                .add(b("a")),
                "one JSON document", writer -> writer.key(b("k")).writeJson(b("{")),
                "a function library", writer -> writer.writeFunction(b("return 1")),
                "cannot be negative", writer -> writer.key(b("k")).inDatabase(-1),
                "\"k\" of database 0 was written twice",
                        writer -> {
                            writer.key(b("k")).writeString(b(1));
                            writer.key(b("other")).named(b("k")).writeString(b(2));
                        });

        mistakes.forEach((message, keys) -> assertThatThrownBy(() -> write(to("8.8"), keys))
                .isInstanceOf(UsageException.class)
                .hasMessageContaining(message));
        assertThat(folder).isEmptyDirectory();
    }

    @Test
    void aCallOutOfPlaceNeverYieldsAFile() {
        List<Keys> mistakes = List.of(
                writer -> writer.key(b("no value")),
                writer -> writer.key(b("k")).elements(ValueType.SET).put(b("f"), b("v")),
                writer -> {
                    NewKey key = writer.key(b("k"));
                    key.writeString(b(1));
                    key.writeString(b(2));
                },
                writer -> {
                    ElementWriter earlier =
                            writer.key(b("a")).elements(ValueType.LIST).add(b(1));
                    writer.key(b("b")).elements(ValueType.LIST).add(b(2));
                    earlier.add(b(3));
                },
                writer -> {
                    NewKey earlier = writer.key(b("a"));
                    earlier.writeString(b(1));
                    writer.key(b("b")).writeString(b(2));
                    earlier.expiringAt(LATER);
                },
                writer -> {
                    ElementWriter scores =
                            writer.key(b("k")).elements(ValueType.SORTED_SET).add(b("a"), 1);
                    assertThatThrownBy(() -> scores.add(b("b"), Double.NaN)).isInstanceOf(UsageException.class);
                });

        for (Keys keys : mistakes) {
            assertThatThrownBy(() -> write(to("7.0"), keys)).isInstanceOf(IllegalStateException.class);
        }
        assertThat(folder).isEmptyDirectory();
    }

    @ParameterizedTest
    @CsvSource({"FIRST, 1", "LAST, 2"})
    void editsApplyAndThePolicySettlesRepeats(DuplicatePolicy policy, String kept) throws IOException {
        ConvertOptions options =
                to("7.0").withRenamedPrefixes(Map.of(b("old:"), b("new:"))).withDuplicatePolicy(policy);

        ConversionReport report = write(options, writer -> {
            writer.key(b("old:k")).writeString(b(1));
            writer.key(b("new:k")).writeString(b(2));
        });

        assertThat(report.keysWritten()).isEqualTo(1);
        assertThat(report.bytesWritten()).isEqualTo(Files.size(file()));
        assertThat(report.losses()).extracting(Loss::kind).containsExactly(LossKind.DUPLICATE_KEYS);
        try (RdbReader reader = RdbReader.open(file())) {
            assertThat(reader.nextKey()).isTrue();
            assertThat(reader.key() + "=" + reader.readString()).isEqualTo("new:k=" + kept);
            assertThat(reader.nextKey()).isFalse();
        }
    }
}
