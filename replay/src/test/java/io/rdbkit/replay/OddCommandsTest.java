package io.rdbkit.replay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.rdbkit.fixtures.Logs;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** A log has no checksum, so any argument may be anything. */
class OddCommandsTest {
    private static final List<String> ARGUMENTS = List.of(
            "",
            "0",
            "0",
            "1",
            "1",
            "2",
            "3",
            "-1",
            "70",
            "k",
            "k",
            "1-1",
            "*",
            "(",
            "[",
            "+",
            "-",
            "inf",
            "nan",
            "1e400",
            "#",
            "km",
            "u8",
            "i64",
            "9223372036854775807",
            "-9223372036854775808",
            "18446744073709551615");

    @Test
    void refusesAndDoesNotCrashOnSeededNonsense() throws IOException {
        Random random = new Random(Long.getLong("replay.seed", 14));
        Shapes shapes = new Shapes(random);
        StringBuilder log = new StringBuilder();
        for (int left = 30_000 * Integer.getInteger("replay.rounds", 1); left > 0; left--) {
            List<String> words = new ArrayList<>(shapes.next());
            for (int at = 1; at < words.size(); at++) {
                // The first placeholder is mostly the key, and a key for each kind lets commands get further.
                boolean isKey = at == 1 && words.get(at).startsWith("$") && random.nextInt(10) > 0;
                if (!isKey && (words.get(at).contains("$") || random.nextInt(20) == 0)) {
                    words.set(at, ARGUMENTS.get(random.nextInt(ARGUMENTS.size())));
                }
            }
            int length = random.nextInt(10) == 0 ? random.nextInt(words.size()) + 1 : words.size();
            log.append(Logs.command(words.subList(0, length).toArray()));
        }
        assertThatThrownBy(() -> Replayed.of(Logs.base() + log))
                .isInstanceOfSatisfying(
                        UnreplayableLogException.class,
                        refusal -> assertThat(refusal.commandNames()).hasSizeGreaterThan(10));
    }
}
