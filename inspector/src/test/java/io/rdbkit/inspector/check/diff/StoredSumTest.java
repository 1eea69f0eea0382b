package io.rdbkit.inspector.check.diff;

import static org.assertj.core.api.Assertions.assertThat;

import io.rdbkit.converter.ConvertOptions;
import io.rdbkit.converter.Converter;
import io.rdbkit.converter.Destination;
import io.rdbkit.converter.LossKind;
import io.rdbkit.converter.Target;
import io.rdbkit.fixtures.Dump;
import io.rdbkit.fixtures.Dumps;
import io.rdbkit.fixtures.Logs;
import io.rdbkit.fixtures.RdbBuilder;
import io.rdbkit.reader.Source;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** A sum that wrongly balances passes a wrong output, and one that wrongly does not makes every check slow. */
class StoredSumTest {
    private static final Expectation UNCHANGED =
            new Expectation(ConvertOptions.defaults(), Target.parse("redis-7.0"), Set.of(), List.of());

    private final Random random = new Random(8);

    @Test
    void aListBalancesWithItsOwnEntriesAloneHoweverItsNodesAreCut() throws IOException {
        for (int round = 0; round < 150; round++) {
            int maxLength = round % 3 == 0 ? 70 : 24;
            List<Object> entries = Stream.generate(() -> entry(maxLength))
                    .limit(2 + random.nextInt(200))
                    .toList();
            byte[] input = list(entries, false);
            assertThat(balances(input, list(entries, true))).as("%s", entries).isTrue();
            List<Object> changed = change(entries);
            assertThat(balances(input, list(changed, true)))
                    .as("%s and %s", entries, changed)
                    .isEqualTo(changed.equals(entries));
        }
    }

    @Test
    void everyByteOfAStringAndOfARowCounts() throws IOException {
        for (int length : new int[] {1, 7, 8, 23, 24, 25, 33, 4090, 9000}) {
            String text = "x".repeat(length);
            for (int at : new int[] {0, length / 2, length - 1}) {
                String other = text.substring(0, at) + "y" + text.substring(at + 1);
                for (Function<String, byte[]> file : List.<Function<String, byte[]>>of(
                        value -> file().key(0, "k").str(value).end(),
                        value -> file().key(2, "k").len(2).str("", value).end(),
                        value -> file().key(16, "k")
                                .str(RdbBuilder.listpack("f", value))
                                .end(),
                        value -> file().key(18, "k").len(1).len(1).str(value).end())) {
                    assertThat(balances(file.apply(text), file.apply(text))).isTrue();
                    assertThat(balances(file.apply(text), file.apply(other))).isFalse();
                }
            }
        }
    }

    @Test
    void allThatIsKnownOfAKeyCounts() throws IOException {
        byte[] pair = RdbBuilder.listpack("a", 1);
        List<byte[]> files = List.of(
                file().key(16, "k").str(pair).end(),
                file().key(17, "k").str(pair).end(),
                file().key(16, "l").str(pair).end(),
                file().selectDb(1).key(16, "k").str(pair).end(),
                file().expiresAtMillis(5).key(16, "k").str(pair).end(),
                file().key(16, "k").str(pair).key(0, "l").str("").end(),
                file().key(0, "k").str(pair).end(),
                file().key(1, "k").len(1).str("a").end(),
                file().key(2, "k").len(1).str("a").end(),
                file().end());
        for (byte[] input : files) {
            for (byte[] output : files) {
                assertThat(balances(input, output)).isEqualTo(files.indexOf(input) == files.indexOf(output));
            }
        }
    }

    /** These have modules, streams, functions and field expiries, and values that no batch holds. */
    @Test
    void everyConvertedDumpBalancesWithItself() throws IOException {
        for (Dump dump : Dumps.sound()) {
            ByteArrayOutputStream out = new ByteArrayOutputStream();
            Converter.convert(
                    Source.of(dump.path()),
                    Destination.of(out, "a file"),
                    ConvertOptions.defaults().withAllowedLosses(List.of(LossKind.values())));
            assertThat(balances(out.toByteArray(), out.toByteArray()))
                    .as("%s", dump.path())
                    .isTrue();
        }
        byte[] huge =
                file().key(0, "k").str("x".repeat(20 << 20)).key(0, "l").str("").end();
        assertThat(balances(huge, huge)).isTrue();
    }

    @Test
    void commandsAreLeftToTheFullComparison() throws IOException {
        byte[] log = new RdbBuilder().raw(file().end()).raw(Logs.of("DEL k")).bytes();
        assertThat(balances(log, file().end())).isFalse();
        assertThat(balances(file().end(), log)).isFalse();
    }

    private Object entry(int maxLength) {
        return random.nextBoolean()
                ? (Object) (random.nextLong() >> random.nextInt(Long.SIZE))
                : "abc\0".repeat(20).substring(0, random.nextInt(maxLength + 1));
    }

    private List<Object> change(List<Object> entries) {
        List<Object> changed = new ArrayList<>(entries);
        int at = random.nextInt(entries.size() - 1);
        switch (random.nextInt(4)) {
            case 0 -> Collections.swap(changed, at, at + 1);
            case 1 -> changed.remove(at);
            case 2 -> changed.add(at, "");
            default ->
                changed.set(
                        at,
                        entries.get(at) instanceof Long number
                                ? (Object) (number ^ 1L << random.nextInt(Long.SIZE))
                                : entries.get(at) + "\0");
        }
        return changed;
    }

    private byte[] list(List<Object> entries, boolean inListpacks) {
        int nodeSize = 1 + random.nextInt(entries.size());
        RdbBuilder file = file().key(inListpacks ? 18 : 14, "k").len((entries.size() + nodeSize - 1) / nodeSize);
        for (int start = 0; start < entries.size(); start += nodeSize) {
            Object[] node = entries.subList(start, Math.min(entries.size(), start + nodeSize))
                    .toArray();
            if (inListpacks) {
                file.len(2).str(RdbBuilder.listpack(node));
            } else {
                file.str(RdbBuilder.ziplist(node));
            }
        }
        return file.key(0, "last").str("").end();
    }

    private static RdbBuilder file() {
        return RdbBuilder.redis(10).selectDb(0);
    }

    private static boolean balances(byte[] input, byte[] output) throws IOException {
        StoredSum sum = new StoredSum(2);
        sum.verifyAndAddOutput(UNCHANGED.output(sourceOf(output), 0));
        sum.addInput(UNCHANGED.inputs(List.of(sourceOf(input))).get(0));
        return sum.isBalanced();
    }

    private static Source sourceOf(byte[] bytes) {
        return Source.of(() -> new ByteArrayInputStream(bytes), "a file");
    }
}
