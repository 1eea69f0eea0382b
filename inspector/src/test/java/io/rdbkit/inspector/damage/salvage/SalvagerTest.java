package io.rdbkit.inspector.damage.salvage;

import static io.rdbkit.inspector.damage.salvage.Salvaged.beyondRepair;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.rdbkit.converter.Compression;
import io.rdbkit.converter.ConvertOptions;
import io.rdbkit.converter.Converter;
import io.rdbkit.converter.Destination;
import io.rdbkit.converter.Target;
import io.rdbkit.fixtures.Dump;
import io.rdbkit.fixtures.Dumps;
import io.rdbkit.fixtures.RdbBuilder;
import io.rdbkit.fixtures.RedisServer;
import io.rdbkit.inspector.SalvageFinding.Kind;
import io.rdbkit.inspector.SalvageOptions;
import io.rdbkit.inspector.SalvageReport;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.Source;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class SalvagerTest {
    private static final long FAR_EXPIRY = 4_102_444_800_000L;

    static RdbBuilder pages(RdbBuilder file, String prefix, int from, int to) {
        for (int i = from; i < to; i++) {
            file.key(0, prefix + i).str("the text of page number " + i);
        }
        return file;
    }

    static RdbBuilder database(int keyCount) {
        return RdbBuilder.redis(10).selectDb(0).resizeDb(keyCount, 0);
    }

    static List<String> keys(String prefix, int from, int to) {
        return IntStream.range(from, to).mapToObj(i -> prefix + i).toList();
    }

    static byte[] zeroed(byte[] bytes, int from, int to) {
        Arrays.fill(bytes, from, to, (byte) 0);
        return bytes;
    }

    static byte[] noise(int length) {
        byte[] bytes = new byte[length];
        new Random(length).nextBytes(bytes);
        return bytes;
    }

    @ParameterizedTest
    @ValueSource(strings = {"redis-2.8", "redis-6.2", "redis-7.0"})
    @Tag("server")
    void writesForAnyTargetFromADumpThatLostItsMagic(String server, @TempDir Path folder) throws IOException {
        Dump dump = Dumps.named("redis-7.0/basic");
        SalvageOptions options = SalvageOptions.defaults()
                .withConversion(ConvertOptions.defaults().withTarget(Target.parse(server)));
        try (Salvaged result = Salvaged.of(zeroed(dump.bytes(), 0, 9), options);
                RedisServer loaded = result.loadIn(server, folder)) {
            loaded.assertHolds(dump);
            assertThat(result.report().headerOffset()).isEmpty();
        }
    }

    @Test
    void reportsTheRangeAndTheKeysAroundAHole() throws IOException {
        RdbBuilder file = pages(database(200), "page:", 100, 151);
        int from = file.size() - 5;
        int to = pages(file, "page:", 151, 170).size();
        try (Salvaged result = Salvaged.of(zeroed(pages(file, "page:", 170, 300).end(), from, to))) {
            assertThat(result.keys()).hasSize(181);
            assertThat(result.findings(Kind.LOST_RANGE))
                    .extracting(range -> List.of(range.offset(), range.endOffset()))
                    .containsExactly(List.of(from + 5L, (long) to));
            assertThat(result.names(Kind.SUSPECT_VALUE)).containsExactly("page:150");
            assertThat(result.names(Kind.SUSPECT_EXPIRY)).containsExactly("page:170");
            assertThat(result.report().hintedKeyCount()).hasValue(200);
            assertThat(result.report().hasUnlocatedDamage()).isFalse();
        }
    }

    @Test
    void guessesTheNextDatabaseWhenAHoleHidesTheChange() throws IOException {
        RdbBuilder file = pages(database(100), "page:", 0, 95);
        int from = file.size();
        int to = pages(pages(file, "page:", 95, 100).selectDb(1).resizeDb(100, 0), "page:", 0, 5)
                .size();
        try (Salvaged result = Salvaged.of(zeroed(pages(file, "page:", 5, 100).end(), from, to))) {
            assertThat(result.keys()).containsAll(keys("0/page:", 0, 95)).containsAll(keys("1/page:", 5, 100));
            assertThat(result.names(Kind.GUESSED_DATABASE)).isEqualTo(keys("page:", 5, 100));
        }
    }

    @Test
    void findsKeysOfAnotherKindAfterAHole() throws IOException {
        RdbBuilder file = pages(database(100), "page:", 0, 100);
        int from = file.size();
        int to = pages(file.selectDb(1).resizeDb(100, 0), "\u0080\u0001", 100, 120)
                .size();
        try (Salvaged result =
                Salvaged.of(zeroed(pages(file, "\u0080\u0001", 120, 200).end(), from, to))) {
            assertThat(result.keys()).filteredOn(key -> key.startsWith("1/")).hasSize(80);
        }
    }

    @Test
    void saysThatAWrongValueCannotBeLocated() throws IOException {
        byte[] bytes = pages(database(50), "page:", 0, 50).end();
        bytes[bytes.length - 15] ^= 1;
        bytes[bytes.length - 25] ^= 1;
        try (Salvaged result = Salvaged.of(bytes)) {
            assertThat(result.keys()).hasSize(50);
            assertThat(result.report().checksum()).isEqualTo(SalvageReport.Checksum.WRONG);
            assertThat(result.report().hasUnlocatedDamage()).isTrue();
        }
    }

    @Test
    void recoversTheKeysThatADamagedLengthSwallows() throws IOException {
        byte[] swallowed = pages(new RdbBuilder(), "page:", 50, 60).bytes();
        RdbBuilder file = pages(database(100), "page:", 0, 49).key(0, noise(9)).str(swallowed);
        try (Salvaged result = Salvaged.of(beyondRepair(pages(file, "page:", 60, 100)))) {
            assertThat(result.keys()).hasSize(99).containsAll(keys("0/page:", 50, 60));
        }
    }

    @Test
    void doesNotStartAtAFalseAuxFieldThatSwallowsKeys() throws IOException {
        RdbBuilder file = new RdbBuilder()
                .raw(new byte[100])
                .aux("abc", pages(new RdbBuilder(), "page:", 100, 150).bytes());
        try (Salvaged result = Salvaged.of(pages(file, "page:", 150, 200).endWithZeroChecksum())) {
            assertThat(result.keys()).containsAll(keys("0/page:", 102, 200));
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {30, 513, 514, 515})
    void takesNoKeyFromTheLastMembersOfASetAfterZeros(int claimedCount) throws IOException {
        RdbBuilder file = pages(database(21), "page:", 100, 105)
                .key(2, "tags")
                .len(claimedCount)
                .str("a member of the set", "and a second");
        file.raw(new byte[512]).str("the last but one", "the last member of all");
        try (Salvaged result = Salvaged.of(beyondRepair(pages(file, "page:", 105, 120)))) {
            assertThat(result.keys()).isEqualTo(keys("0/page:", 100, 120));
        }
    }

    @Test
    @Tag("server")
    void dropsValuesThatFailTheDeepChecksAndRepeatedKeys(@TempDir Path folder) throws IOException {
        byte[] bytes = database(4)
                .key(0, "a")
                .str("first")
                .key(2, "set")
                .len(2)
                .str("x", "x")
                .key(0, "a")
                .str("second")
                .key(0, "b")
                .str("last")
                .end();
        try (Salvaged result = Salvaged.of(bytes);
                RedisServer server = result.loadIn("redis-7.0", folder)) {
            assertThat(result.keys()).containsExactly("0/a", "0/b");
            assertThat(result.names(Kind.LOST_KEY)).containsExactlyInAnyOrder("set", "a");
            assertThat(server.text("GET", "a")).isEqualTo("first");
        }
    }

    @Test
    void findsASnapshotInADiskImageAndNamesTheNext() throws IOException {
        byte[] first = pages(database(30), "page:", 0, 30).end();
        byte[] second = pages(database(20), "other:", 0, 20).end();
        RdbBuilder image =
                new RdbBuilder().raw(noise(5000)).raw("REDIS0009 is a magic").raw(noise(70_000));
        long firstAt = image.size();
        long secondAt = image.raw(first).raw(noise(3000)).size();
        byte[] bytes = image.raw(second).raw(noise(100)).bytes();
        try (Salvaged found = Salvaged.of(bytes);
                Salvaged chosen = Salvaged.of(bytes, SalvageOptions.defaults().withOffset(secondAt))) {
            assertThat(found.keys()).isEqualTo(keys("0/page:", 0, 30));
            assertThat(found.report().headerOffset()).hasValue(firstAt);
            assertThat(found.report().laterHeaderOffsets()).containsExactly(secondAt);
            assertThat(found.report().isDamaged()).isFalse();
            assertThat(chosen.keys()).isEqualTo(keys("0/other:", 0, 20));
        }
    }

    @Test
    void neverTakesASnapshotInAValueForTheOuterOne() throws IOException {
        byte[] inner = pages(database(60), "page:", 900, 960).end();
        RdbBuilder file = pages(database(101), "page:", 0, 50);
        int start = file.size();
        int end = file.key(0, "backup").str(inner).size();
        byte[] sound = pages(file, "page:", 50, 100).end();
        List<byte[]> damaged = new ArrayList<>();
        for (int at = 20; at < end + 100; at += 13) {
            damaged.add(Arrays.copyOf(sound, at));
            damaged.add(zeroed(sound.clone(), 0, at));
            damaged.add(zeroed(sound.clone(), at, at + 512));
        }
        for (byte[] bytes : damaged) {
            try (Salvaged result = Salvaged.of(bytes)) {
                assertThat(result.keys())
                        .as("case %d; the value is at %d", damaged.indexOf(bytes), start)
                        .noneMatch(key -> key.matches("0/page:9\\d\\d"));
                if (bytes.length == sound.length) {
                    assertThat(result.keys()).contains("0/page:99");
                }
            }
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2})
    void takesNoKeysFromAListWhoseElementsReadAsRecords(int extraElements) throws IOException {
        RdbBuilder file = pages(database(201), "page:", 100, 200);
        int start = file.size();
        file.key(1, "list").len(300 + extraElements);
        for (int i = 0; i < 300 + extraElements; i++) {
            file.str(i % 3 == 0 ? "" : "item-" + i);
        }
        try (Salvaged result = Salvaged.of(zeroed(pages(file, "page:", 200, 300).end(), start, start + 64))) {
            assertThat(result.keys()).isEqualTo(keys("0/page:", 100, 300));
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"GZIP", "ZSTD"})
    void rescuesWhatATruncatedCompressedFileExpandsTo(Compression compression) throws IOException {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        Converter.convert(
                Source.of(
                        new ByteArrayInputStream(
                                pages(database(30_000), "page:", 0, 30_000).end()),
                        "sound"),
                Destination.of(packed, "packed").withCompression(compression),
                ConvertOptions.defaults());
        try (Salvaged result = Salvaged.of(Arrays.copyOf(packed.toByteArray(), packed.size() * 3 / 4))) {
            List<String> keys = result.keys();
            assertThat(keys).hasSizeGreaterThan(15_000).isEqualTo(keys("0/page:", 0, keys.size()));
            assertThat(result.report().expansionFailure()).isPresent();
        }
    }

    @Test
    @Tag("server")
    void keepsAnExpiryThatFollowsAHole(@TempDir Path folder) throws IOException {
        RdbBuilder file = pages(database(100), "page:", 0, 50);
        int to = file.size();
        byte[] bytes = pages(file.expiresAtMillis(FAR_EXPIRY), "page:", 50, 100).end();
        try (Salvaged result = Salvaged.of(zeroed(bytes, to - 300, to));
                RedisServer server = result.loadIn("redis-7.0", folder)) {
            assertThat(server.call("PEXPIRETIME", "page:50")).isEqualTo(FAR_EXPIRY);
            assertThat(result.names(Kind.SUSPECT_EXPIRY)).isEmpty();
        }
    }

    @Test
    void doubtsFunctionsThatNoChecksumVouchesFor() throws IOException {
        byte[] sound = Dumps.named("redis-7.0/functions").bytes();
        byte[] cut = Arrays.copyOf(sound, sound.length - 4);
        try (Salvaged kept = Salvaged.of(cut);
                Salvaged without = Salvaged.of(cut, SalvageOptions.defaults().withFunctionsKept(false))) {
            assertThat(kept.names(Kind.SUSPECT_FUNCTION)).isNotEmpty().isEqualTo(without.names(Kind.LOST_FUNCTION));
            assertThat(without.snapshot().toString()).doesNotContain("#!lua");
        }
    }

    @Test
    @Tag("server")
    void leavesOutLibrariesThatWouldStopAServer(@TempDir Path folder) throws IOException {
        String code = "\nredis.register_function('f', function() return 1 end)";
        RdbBuilder file = RdbBuilder.redis(10);
        file.u8(245).str("#!lua name=broken" + code.replace("end", "ent"));
        file.u8(245).str("#!lua name=sound" + code);
        file.u8(245).str("#!lua name=rival" + code.replace("'f'", "'F'"));
        try (Salvaged result =
                        Salvaged.of(pages(file.selectDb(0), "page:", 0, 10).end());
                RedisServer server = result.loadIn("redis-7.0", folder)) {
            assertThat(result.names(Kind.LOST_FUNCTION)).containsExactly("broken", "rival");
            assertThat(server.call("FCALL", "f", 0)).isEqualTo(1L);
        }
    }

    @Test
    void refusesBytesThatHoldNoSnapshot() {
        assertThatThrownBy(() -> Salvaged.of(noise(100_000)))
                .isInstanceOf(RdbException.class)
                .hasMessageContaining("neither");
    }

    @Test
    @Tag("server")
    void alwaysWritesASoundFileWhateverBitIsFlipped(@TempDir Path folder) throws IOException {
        byte[] sound = Keyspace.MIXED.dump(folder, 40);
        Random random = new Random(3);
        try (Judge judge = new Judge(sound, "redis-7.0")) {
            int flips = 200 * Integer.getInteger("rdbkit.salvage.rounds", 1);
            for (int round = 0; round < flips; round++) {
                byte[] damaged = sound.clone();
                damaged[random.nextInt(sound.length)] ^= (byte) (1 << random.nextInt(8));
                // With its checksum, the file would simply be repaired.
                Arrays.fill(damaged, sound.length - 8, sound.length, (byte) 0);
                judge.salvage(damaged, "round " + round);
            }
            assertThat(judge.exactShare()).as("%s", judge).isGreaterThan(0.97);
        }
    }
}
