package io.rdbkit.replay;

import static org.assertj.core.api.Assertions.assertThat;

import io.rdbkit.converter.ConvertOptions;
import io.rdbkit.converter.Destination;
import io.rdbkit.converter.RdbWriter;
import io.rdbkit.fixtures.Latin1;
import io.rdbkit.fixtures.Logs;
import io.rdbkit.fixtures.RdbBuilder;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.Source;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A key that gets its commands as the snapshot is read must end as it would if it were held. */
class LoneKeysTest {
    /** Changes nothing, but no key is lone after it. */
    private static final String HOLDS_ALL = "SWAPDB 9 9";

    private static final List<String> COMMANDS = List.of(
            "INCR s#",
            "APPEND s# x",
            "SET s# 7",
            "DEL s#",
            "EXPIRE s# 100",
            "PEXPIREAT l# 4000",
            "PERSIST l#",
            "RPUSH l# c",
            "LPOP l#",
            "LSET l# 1 z",
            "INCR l#",
            "SADD s# m",
            "HSET l# f v",
            "SELECT 0",
            "SELECT 1",
            "APPEND s# " + "y".repeat(900));

    private static final List<String> RARE_COMMANDS = List.of(
            "RENAME s# l#",
            "MOVE s# 1",
            "DEL s# l#",
            "RPOPLPUSH l# l0",
            "SORT l# BY nosort GET s* STORE l1",
            "SWAPDB 0 1",
            "FLUSHDB",
            "TRIMSLOTS RANGES 1 0 5000");

    @TempDir
    Path folder;

    @Test
    void seededLogsGiveTheSameKeysAndRemarksEitherWay() throws IOException {
        Random random = new Random(3);
        int reordered = 0;
        for (int round = 0; round < 300; round++) {
            String commands =
                    Logs.of(Stream.generate(() -> command(random)).limit(30).toArray(String[]::new));
            Replayed lone = replay(Logs.of("PING") + commands);
            Replayed held = replay(Logs.of(HOLDS_ALL) + commands);
            assertThat(lone.keys()).as(commands).containsExactlyInAnyOrderElementsOf(held.keys());
            assertThat(withoutOffsets(lone)).as(commands).isEqualTo(withoutOffsets(held));
            reordered += lone.keys().equals(held.keys()) ? 0 : 1;
        }
        assertThat(reordered)
                .as("a lone key keeps its place, and a held one does not")
                .isGreaterThan(200);
    }

    @Test
    void aLoneKeyMayNeedALaterFormatThanItsSnapshotHas() throws IOException {
        Replayed result = replay(Logs.of("DEL s0", "HSET s0 f v", "HPEXPIREAT s0 4000 FIELDS 1 f"));
        assertThat(result.snapshot()).startsWith("REDIS0012");
        assertThat(result.keys()).contains("0 s0=f@4000");
        assertThat(replay(Logs.of("DEL s0", "HSET s0 f v", "HPEXPIREAT s0 4000 FIELDS 1 f", "FLUSHDB"))
                        .snapshot())
                .startsWith("REDIS0010");
    }

    /** Whether a record fits a batch depends on the cores and the heap, and the result must not. */
    @Test
    void aKeyTooLargeForABatchKeepsItsPlaceToo() throws IOException {
        byte[] snapshot = RdbBuilder.redis(10)
                .key(0, "big")
                .str("x".repeat(9 << 20))
                .key(0, "small")
                .str("1")
                .end();
        Replayed result = Replayed.of(Latin1.text(snapshot) + Logs.of("SET big y", "APPEND big z"));
        assertThat(result.keys()).containsExactly("0 big=yz", "0 small=1");
    }

    private static String command(Random random) {
        List<String> choice = random.nextInt(25) == 0 ? RARE_COMMANDS : COMMANDS;
        return choice.get(random.nextInt(choice.size())).replace("#", Integer.toString(random.nextInt(6)));
    }

    private static String withoutOffsets(Replayed result) {
        return result.remarks().toString().replaceAll("offset \\d+", "");
    }

    private Replayed replay(String commands) throws IOException {
        ByteArrayOutputStream log = new ByteArrayOutputStream();
        try (RdbWriter writer = RdbWriter.open(Destination.of(log, "the log"), ConvertOptions.defaults())) {
            for (int number = 0; number < 12; number++) {
                writer.key(Bytes.of("s" + number % 6)).inDatabase(number / 6).writeString(Bytes.of("1"));
                writer.key(Bytes.of("l" + number % 6))
                        .inDatabase(number / 6)
                        .expiringAt(9000)
                        .writeList(List.of(Bytes.of("1"), Bytes.of("2")));
            }
            writer.commit();
        }
        log.write(Latin1.bytes(commands));
        // An expiry that is given as a duration counts from the file's time.
        Path file = Files.setLastModifiedTime(
                Files.write(folder.resolve("log.aof"), log.toByteArray()), FileTime.fromMillis(0));
        return Replayed.of(Source.of(file), ReplayOptions.defaults());
    }
}
