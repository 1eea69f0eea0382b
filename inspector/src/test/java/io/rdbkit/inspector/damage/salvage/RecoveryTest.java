package io.rdbkit.inspector.damage.salvage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.rdbkit.fixtures.Servers;
import io.rdbkit.reader.decode.FileHeader;
import io.rdbkit.reader.decode.StoredType;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * How much comes back, as a server sees it. For a long run that prints its figures, set {@code rdbkit.salvage.rounds};
 * {@code rdbkit.salvage.dumps} names a folder of further dumps, and {@code rdbkit.salvage.only} is a pattern for the cases to run.
 */
class RecoveryTest {
    private static final int ROUNDS = Integer.getInteger("rdbkit.salvage.rounds", 1);
    private static final int HOLES_PER_ROUND = 5;

    @TempDir
    Path folder;

    @Test
    @Tag("server")
    void rescuesEveryWholeKeyOfADumpCutAtAnyByte() throws IOException {
        byte[] sound = Keyspace.MIXED.dump(folder, ROUNDS > 1 ? 60 : 10);
        try (Judge judge = new Judge(sound, "redis-7.0")) {
            for (int length = 0; length <= sound.length; length++) {
                judge.salvage(Arrays.copyOf(sound, length), "cut at " + length);
            }
            assertRecovered(judge, "cut at every byte");
            assertThat(judge.exactCount).isEqualTo(judge.untouchedCount);
        }
    }

    @ParameterizedTest
    @EnumSource
    @Tag("server")
    void rescuesUntouchedKeysAroundHolesAndInventsNone(Keyspace keyspace) throws IOException {
        assumeChosen(keyspace);
        punchHoles(keyspace.dump(folder), keyspace.name(), keyspace.server);
    }

    static Stream<LargeValue> largeValues() {
        Stream<LargeValue> values = ROUNDS > 1
                ? Stream.of(LargeValue.values())
                : Stream.of(
                        LargeValue.PENDING_ENTRIES,
                        LargeValue.ARRAY,
                        LargeValue.MANY_EXPIRING_FIELDS,
                        LargeValue.VALKEY_EXPIRING_FIELDS);
        return values.filter(value -> Servers.isPresent(value.server));
    }

    @ParameterizedTest
    @MethodSource("largeValues")
    @Tag("server")
    void takesNoKeyFromTheInsideOfALargeValue(LargeValue value) throws IOException {
        assumeChosen(value);
        byte[] sound = value.dump(folder);
        try (Judge judge = new Judge(sound, value.judge())) {
            // Without its start, such a list is a run of keys in every respect, and its format has no size hints.
            Set<Damage> damages = ROUNDS > 1
                    ? EnumSet.allOf(Damage.class)
                    : EnumSet.of(Damage.CUT_INSIDE, Damage.HOLE_INSIDE, Damage.HOLES_ALL_OVER);
            damages.removeIf(damage -> value == LargeValue.LINKED_LIST && damage == Damage.HOLE_OVER_ITS_START);
            damageLargeValue(sound, judge, value.name(), damages);
        }
    }

    @ParameterizedTest
    @EnumSource
    void takesNoKeyFromTheInsideOfAnyStoredType(StoredType type) throws IOException {
        assumeChosen(type);
        byte[] sound = BuiltValues.dump(
                type, ROUNDS > 1 ? LargeValue.ELEMENT_COUNT : type == StoredType.MODULE ? 20_000 : 5000);
        try (Judge judge = new Judge(sound, null)) {
            damageLargeValue(sound, judge, type.name(), EnumSet.allOf(Damage.class));
        }
    }

    private static void damageLargeValue(byte[] sound, Judge judge, String name, Set<Damage> damages)
            throws IOException {
        Random random = new Random(name.hashCode());
        Judge.Extent value = judge.extent(LargeValue.NAME);
        for (int round = 0; round < ROUNDS; round++) {
            for (Damage damage : damages) {
                judge.salvage(damage.apply(sound, value.start(), value.end(), random), damage + " " + round);
            }
        }
        assertRecovered(judge, name);
    }

    @Test
    @EnabledIfSystemProperty(named = "rdbkit.salvage.dumps", matches = ".+")
    @Tag("server")
    void rescuesFurtherDumps() throws IOException {
        try (Stream<Path> files = Files.list(Path.of(System.getProperty("rdbkit.salvage.dumps")))) {
            for (Path file : files.sorted().toList()) {
                punchHoles(Files.readAllBytes(file), file.getFileName().toString(), "redis-7.0");
            }
        }
    }

    private static void punchHoles(byte[] sound, String name, String server) throws IOException {
        Random random = new Random(name.hashCode());
        try (Judge judge = new Judge(sound, server)) {
            for (int round = 0; round < 4 * ROUNDS; round++) {
                byte[] damaged = sound.clone();
                byte[] hole = new byte[round % 2 == 0 ? 512 : 4096];
                for (int i = 0; i < HOLES_PER_ROUND; i++) {
                    if (round % 4 >= 2) {
                        random.nextBytes(hole);
                    }
                    // A hole may overlap either end of the file.
                    int at = random.nextInt(sound.length + hole.length) - hole.length;
                    // Without its header, a snapshot is read as one that Redis wrote.
                    at = Servers.isValkey(server) ? Math.max(at, FileHeader.SIZE) : at;
                    int start = Math.max(at, 0);
                    System.arraycopy(hole, 0, damaged, start, Math.min(at + hole.length, sound.length) - start);
                }
                judge.salvage(damaged, "round " + round);
            }
            assertRecovered(judge, name + ", " + 4 * ROUNDS * HOLES_PER_ROUND + " holes");
        }
    }

    private static void assumeChosen(Enum<?> row) {
        assumeTrue(row.name().matches(System.getProperty("rdbkit.salvage.only", ".*")));
    }

    private static void assertRecovered(Judge judge, String name) {
        if (ROUNDS > 1) {
            System.out.println(name + ": " + judge);
        }
        assertThat(judge.invented).isEmpty();
        assertThat(judge.wrongInSilence).isEmpty();
        assertThat(judge.exactShare()).as("%s", judge).isGreaterThanOrEqualTo(0.99);
    }
}
