package io.rdbkit.inspector.text.search;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.OptionalInt;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class PatternsTest {
    @Test
    void literalsAreFoundWhereverIndexOfFindsThem() {
        Random random = new Random(16);
        int found = 0;
        for (int round = 0; round < 20_000; round++) {
            boolean ignoresCase = random.nextBoolean();
            List<String> literals = Stream.generate(() -> text(random, "abA\u00e9", 1 + random.nextInt(6)))
                    .limit(1 + random.nextInt(4))
                    .toList();
            String text = text(random, "abAc\u00e9", random.nextInt(30));
            UnaryOperator<String> fold = each -> ignoresCase ? each.replace('A', 'a') : each;
            OptionalInt firstEnd = literals.stream()
                    .filter(literal -> fold.apply(text).contains(fold.apply(literal)))
                    .mapToInt(literal -> fold.apply(text).indexOf(fold.apply(literal)) + literal.length())
                    .min();

            Span span = new Literals(
                            literals.stream()
                                    .map(each -> each.getBytes(ISO_8859_1))
                                    .toList(),
                            ignoresCase)
                    .find(("aa" + text + "aa").getBytes(ISO_8859_1), 2, 2 + text.length());

            assertThat(span == null ? -1 : span.end() - 2)
                    .as("%s in %s", literals, text)
                    .isEqualTo(firstEnd.orElse(-1));
            if (span != null) {
                assertThat(literals.stream().map(fold))
                        .contains(fold.apply(text.substring(span.start() - 2, span.end() - 2)));
                found++;
            }
        }
        assertThat(found).isBetween(5_000, 15_000);
    }

    @Test
    void everyMatchOfAnExpressionHasItsRequiredText() {
        Random random = new Random(16);
        List<String> tokens = List.of(
                "a",
                "b",
                "a",
                "b",
                "\\.",
                ".",
                "*",
                "?",
                "+",
                "{0,1}",
                "{2}",
                "(",
                ")",
                "(?:",
                "|",
                "[ab]",
                "[]a]",
                "[|(]",
                "\\x61",
                "\\142",
                "\\w",
                "^",
                "$",
                "\\pL",
                "[[:alpha:]]");
        int checked = 0;
        for (int round = 0; round < 10_000; round++) {
            String expression = random.ints(1 + random.nextInt(7), 0, tokens.size())
                    .mapToObj(tokens::get)
                    .collect(Collectors.joining());
            com.google.re2j.Pattern pattern;
            try {
                pattern = com.google.re2j.Pattern.compile(expression);
            } catch (com.google.re2j.PatternSyntaxException notValid) {
                continue;
            }
            String required = RequiredText.of(expression);
            for (int texts = 0; texts < 20 && !required.isEmpty(); texts++) {
                String text = text(random, "ab.", random.nextInt(7));
                if (pattern.matcher(text).find()) {
                    assertThat(text).as(expression).contains(required);
                    checked++;
                }
            }
        }
        assertThat(checked).isGreaterThan(5_000);
        assertThat(RequiredText.of("\\w+@example\\.com")).isEqualTo("@example.com");
    }

    private static String text(Random random, String letters, int length) {
        return random.ints(length, 0, letters.length())
                .mapToObj(at -> letters.substring(at, at + 1))
                .collect(Collectors.joining());
    }
}
