package io.rdbkit.reader.match;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.rdbkit.reader.UsageException;
import io.rdbkit.reader.decode.RdbString;
import java.time.Duration;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

class BoundedRegexTest {
    private static BoundedRegex withNoTime(String regex) {
        return new BoundedRegex(Pattern.compile(regex), Duration.ZERO);
    }

    private static RdbString name(int length) {
        RdbString name = new RdbString();
        name.set(new byte[length], 0, length);
        return name;
    }

    @Test
    void aSearchThatReadsNothingMeetsTheDeadline() {
        // It has an end, so that the abandoned search does not slow the other tests for long.
        assertThatThrownBy(() -> withNoTime("(|)".repeat(26) + "(?!)").isFoundIn(name(0)))
                .isInstanceOf(UsageException.class)
                .hasMessageContaining("takes too long");
    }

    @Test
    void everyWayToMatchNothingIsWatched() {
        for (String part :
                List.of("(|)", "(a?|b*)", "^?", "\\b?", "(a*)*", "(?:|a{0})", "()\\1?", "(?x)$ ?", "(){9}")) {
            assertThat(withNoTime(part.repeat(9)).needsDeadline).as(part).isTrue();
        }
    }

    @Test
    void usualExpressionsDependOnNoClock() {
        String names = "^(?:" + "user|cart|".repeat(50) + "x):(\\d+\\.){3}[a-z]*:.*?(:tmp)?\\w{2,8}$";
        assertThat(withNoTime(names).needsDeadline).isFalse();
        assertThat(withNoTime("^(.|:)+$").isFoundIn(name(100_000))).isTrue();
    }
}
