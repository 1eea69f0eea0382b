package io.rdbkit.inspector.damage.explain;

import static org.assertj.core.api.Assertions.assertThat;

import io.rdbkit.fixtures.Latin1;
import io.rdbkit.fixtures.Logs;
import io.rdbkit.fixtures.RdbBuilder;
import io.rdbkit.inspector.ExplainOptions;
import io.rdbkit.inspector.ExplainedField.Role;
import io.rdbkit.inspector.Explanation;
import io.rdbkit.reader.Bytes;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Commands, and records that cannot be reached from the start of the input. */
class PastDamageTest {
    private static final String SNAPSHOT = snapshot();
    private static final String COMMANDS = Logs.of("#TS:60", "SELECT 2", "SET a 1", "RENAME a b", "DEL c");

    private static String snapshot() {
        RdbBuilder file = RdbBuilder.redis(10).aux("redis-ver", "7.0.15").selectDb(0);
        for (int i = 0; i < 60; i++) {
            file.key(0, "user:" + (100 + i)).str("value of user " + i);
        }
        return Latin1.text(file.end());
    }

    private static String overwrite(String text, int offset, String damage) {
        return text.substring(0, offset) + damage + text.substring(offset + damage.length());
    }

    private static Explained at(String input, long offset) throws IOException {
        return Explained.of(Latin1.bytes(input), ExplainOptions.defaults().withOffset(offset));
    }

    static List<String> damagedInputs() {
        return List.of(
                overwrite(SNAPSHOT, 500, "\0".repeat(200)),
                overwrite(SNAPSHOT, 500, "\u00e9".repeat(200)),
                overwrite(SNAPSHOT, SNAPSHOT.indexOf("user:120") - 1, "\u0080\u007f"),
                overwrite(SNAPSHOT, 5, "abcd"),
                SNAPSHOT.substring(300),
                SNAPSHOT.substring(300, 1400),
                "\u00e9".repeat(99) + SNAPSHOT.substring(0, 700) + "\u00e9".repeat(99) + SNAPSHOT + "\u00e9".repeat(99),
                overwrite(SNAPSHOT, 500, "\0".repeat(200)) + Logs.of("SELECT 0") + "\0\0\0\0" + COMMANDS + "*2\r\n");
    }

    @ParameterizedTest
    @MethodSource("damagedInputs")
    void everyOffsetIsMarkedAndSoundRecordsAreExplained(String input) throws IOException {
        for (int offset = 0; offset < input.length(); offset += 23) {
            Explained explained = at(input, offset);
            assertThat(explained.fields())
                    .as("offset %d", offset)
                    .filteredOn(field -> field.markedIndex().isPresent())
                    .extracting(field -> field.offset() + field.markedIndex().getAsInt())
                    .containsOnly((long) offset);
            assertThat(explained.last().role() == Role.DAMAGED).isEqualTo(explained.fault() != null);
        }
        Explained sound = at(input, input.lastIndexOf("user:145"));
        assertThat(sound.fault()).isNull();
        assertThat(sound.lines()).contains("key: \"user:145\" (in database 0)", "value: \"value of user 45\"");
    }

    @Test
    void aFragmentIsExplainedFromItsFirstRecord() throws IOException {
        byte[] fragment = Latin1.bytes(SNAPSHOT.substring(300));
        Explained explained = Explained.of(fragment);
        assertThat(explained.fault()).isNull();
        assertThat(explained.checkTiling(fragment, 0)).isEqualTo(fragment.length);
        assertThat(explained.lines().get(0)).startsWith("passed over");
        assertThat(explained.last().meaning()).contains("not checked");
    }

    @Test
    void aLogsFieldsCoverEveryByte() throws IOException {
        for (String log : List.of(COMMANDS, SNAPSHOT + COMMANDS, COMMANDS + "*3\r\n$3\r\nSE")) {
            Explained explained = Explained.of(Latin1.bytes(log));
            assertThat(explained.fault()).isNull();
            assertThat(explained.format() == Explanation.Format.LOG).isEqualTo(log.startsWith("#"));
            assertThat(explained.checkTiling(Latin1.bytes(log), 0)).isEqualTo(log.length());
            assertThat(explained.lines()).contains("timestamp: 60: 1970-01-01T00:01:00Z", "key: \"b\" (in database 2)");
        }
    }

    @Test
    void aKeyIsFoundInTheCommandsThatNameIt() throws IOException {
        byte[] log = Latin1.bytes(SNAPSHOT + COMMANDS);
        Explained explained = Explained.of(log, ExplainOptions.defaults().withKey(Bytes.of("a")));
        assertThat(explained.lines())
                .filteredOn(line -> line.startsWith("name:"))
                .containsExactly("name: \"SET\"", "name: \"RENAME\"");
        assertThat(Explained.of(log, ExplainOptions.defaults().withKey(0, Bytes.of("a")))
                        .found())
                .isFalse();
    }

    @Test
    void aCommandAfterDamageIsExplained() throws IOException {
        String log = overwrite(COMMANDS, COMMANDS.indexOf("SET"), "\0".repeat(8));
        assertThat(Explained.of(Latin1.bytes(log)).last().meaning()).endsWith("found zeros");
        assertThat(at(log, log.indexOf("DEL")).lines()).contains("key: \"c\" (in database 2)");
    }
}
