package io.rdbkit.reader;

import static java.util.stream.IntStream.range;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.rdbkit.fixtures.RdbBuilder;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class KeyFilterTest {
    private static List<String> accepted(KeyFilter filter, List<String> names) throws IOException {
        RdbBuilder file = RdbBuilder.redis(9);
        names.forEach(name -> file.key(0, name).str("v"));
        List<String> accepted = new ArrayList<>();
        try (RdbReader reader = RdbReader.open(Source.of(new ByteArrayInputStream(file.end()), "in"))) {
            while (reader.nextKey()) {
                if (filter.accepts(reader)) {
                    accepted.add(reader.key().toString());
                }
            }
        }
        return accepted;
    }

    private static KeyFilter regex(String text) {
        return KeyFilter.containing(Pattern.compile(text));
    }

    @Test
    void aRepeatedGroupMatchesALongName() throws IOException {
        List<String> names = List.of("ab:".repeat(500), "ab:".repeat(20_000), "ab:".repeat(500) + "!");
        assertThat(accepted(regex("^(\\w|:)+$"), names)).isEqualTo(names.subList(0, 2));
    }

    @Test
    void endlessBacktrackingIsRefusedWithTheKey() {
        assertThatThrownBy(() -> accepted(regex("^(.*a){20}$"), List.of("a".repeat(60) + "b")))
                .isInstanceOf(UsageException.class)
                .hasMessageContainingAll("^(.*a){20}$", "takes too long", "aaaa");
    }

    @Test
    void expressionsKeepTheMeaningThatJavaGivesThem() throws IOException {
        List<String> names = List.of("abab", "abba", "user:1", "user:x", "k7");
        assertThat(accepted(regex("^(..)\\1$"), names)).containsExactly("abab");
        assertThat(accepted(regex("(?<=user:)(?!\\d)"), names)).containsExactly("user:x");
        String manyChoices = range(0, 40).mapToObj(i -> "(k" + i + ")").collect(Collectors.joining("|"));
        assertThat(accepted(regex(manyChoices), names)).containsExactly("k7");
    }

    @Test
    void aLongChainOfFiltersNeedsNoStack() throws IOException {
        KeyFilter any = KeyFilter.matching("k0");
        KeyFilter all = KeyFilter.all();
        for (int i = 1; i < 20_000; i++) {
            any = any.or(KeyFilter.matching("k" + i));
            all = all.and(key -> key.key().length() == 1);
        }
        assertThat(accepted(any, List.of("k19999", "k20000"))).containsExactly("k19999");
        assertThat(accepted(all, List.of("k", "kk"))).containsExactly("k");
    }

    @Test
    void manyPatternsAcceptWhatEachDoesAlone() throws IOException {
        Random random = new Random(1);
        List<String> steps = List.of("a", "b", "a", "b", ":", "*", "?", "[ab]", "\\*", "\\");
        List<String> names = Stream.generate(() -> word(random, List.of("a", "b", ":", "*")))
                .limit(400)
                .distinct()
                .toList();
        for (int round = 0; round < 200; round++) {
            List<Bytes> globs = Stream.generate(() -> Bytes.of(word(random, steps)))
                    .limit(8)
                    .toList();
            KeyFilter oneByOne = globs.stream()
                    .map(KeyFilter::matching)
                    .reduce(KeyFilter::or)
                    .orElseThrow();
            assertThat(accepted(KeyFilter.matchingAny(globs), names))
                    .as("%s", globs)
                    .isEqualTo(accepted(oneByOne, names));
        }
    }

    private static String word(Random random, List<String> steps) {
        return range(0, random.nextInt(6))
                .mapToObj(i -> steps.get(random.nextInt(steps.size())))
                .collect(Collectors.joining());
    }

    @Test
    void aSampleIsItsShareAndTheSameInEveryRelease() throws IOException {
        List<String> names = range(0, 50_000).mapToObj(i -> "user:" + i).toList();
        List<String> sample = accepted(KeyFilter.sample(0.01), names);
        assertThat(sample).hasSizeBetween(430, 570).startsWith("user:106", "user:253", "user:380");
        assertThat(new HashSet<>(accepted(KeyFilter.sample(0.02), names))).containsAll(sample);
        assertThat(accepted(KeyFilter.sample(1), names)).hasSameSizeAs(names);
        assertThatThrownBy(() -> KeyFilter.sample(Double.NaN)).isInstanceOf(UsageException.class);
    }

    @Test
    void leavingOutFunctionsSurvivesCombination() {
        KeyFilter without = KeyFilter.matching("a*").and(KeyFilter.noFunctions());
        assertThat(without.acceptsFunctions()).isFalse();
        assertThat(without.negate().and(KeyFilter.expiring()).acceptsFunctions())
                .isFalse();
        assertThat(without.or(KeyFilter.expiring()).acceptsFunctions()).isTrue();
    }
}
