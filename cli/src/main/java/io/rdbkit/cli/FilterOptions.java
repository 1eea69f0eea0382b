package io.rdbkit.cli;

import io.rdbkit.reader.KeyFilter;
import io.rdbkit.reader.UsageException;
import io.rdbkit.reader.ValueType;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import picocli.CommandLine.Option;

/** The filters, which are the same in every command. A key must pass each kind that is given, by any of its values. */
final class FilterOptions {
    @Option(names = "--db", paramLabel = "N", split = ",", order = 50, description = "Only keys in these databases.")
    List<String> databases = new ArrayList<>();

    @Option(
            names = "--type",
            paramLabel = "TYPE",
            split = ",",
            order = 51,
            description =
                    "Only keys of these types: string, list, set, zset, hash, stream, array, module, pathhash, json, cron.")
    List<String> types = new ArrayList<>();

    @Option(
            names = "--match",
            paramLabel = "GLOB",
            order = 52,
            description = "Only keys that match, as in SCAN. \\xHH stands for a byte. May be repeated.")
    List<String> globs = new ArrayList<>();

    @Option(
            names = "--regex",
            paramLabel = "REGEX",
            order = 53,
            description = "Only keys in which this Java regular expression finds a match. May be repeated.")
    List<String> expressions = new ArrayList<>();

    @Option(names = "--exclude", paramLabel = "GLOB", order = 54, description = "No keys that match. May be repeated.")
    List<String> exclusions = new ArrayList<>();

    @Option(
            names = "--slots",
            paramLabel = "RANGES",
            order = 55,
            description = "Only keys in these cluster slots, such as 0-5460,7000.")
    List<String> slots = new ArrayList<>();

    KeyFilter filter() {
        KeyFilter filter = KeyFilter.all();
        if (!databases.isEmpty()) {
            filter = filter.and(KeyFilter.inDatabases(databases.stream()
                    .map(text -> Arguments.database(text, "--db"))
                    .toList()));
        }
        if (!types.isEmpty()) {
            filter = filter.and(
                    KeyFilter.ofTypes(types.stream().map(FilterOptions::type).toList()));
        }
        if (!slots.isEmpty()) {
            filter = filter.and(KeyFilter.inSlots(Arguments.slots(String.join(",", slots), "--slots")));
        }
        if (!globs.isEmpty()) {
            filter = filter.and(any(globs, FilterOptions::glob));
        }
        if (!exclusions.isEmpty()) {
            filter = filter.and(any(exclusions, FilterOptions::glob).negate());
        }
        return expressions.isEmpty() ? filter : filter.and(any(expressions, FilterOptions::regex));
    }

    /** Text that differs between any two sets of filters. */
    String name() {
        return Stream.of(databases, types, globs, expressions, exclusions, slots)
                .map(texts ->
                        texts.stream().map(text -> text.length() + ":" + text).toList())
                .toList()
                .toString();
    }

    private static KeyFilter any(List<String> texts, Function<String, KeyFilter> parser) {
        return texts.stream().map(parser).reduce(KeyFilter::or).orElseThrow();
    }

    private static KeyFilter glob(String text) {
        return KeyFilter.matching(Arguments.glob(text));
    }

    private static KeyFilter regex(String text) {
        try {
            return KeyFilter.containing(Pattern.compile(text, Pattern.DOTALL));
        } catch (PatternSyntaxException e) {
            throw new UsageException(
                    "--regex '" + text + "' is no regular expression: " + e.getDescription()
                            + ". For a pattern such as user:*, use --match.",
                    e);
        }
    }

    private static ValueType type(String text) {
        String name = text.toLowerCase(Locale.ROOT).replaceAll("[-_\\s]", "").replaceFirst("^sortedset$", "zset");
        for (ValueType type : ValueType.values()) {
            if (type.label().equals(name)) {
                return type;
            }
        }
        throw new UsageException("--type takes "
                + Arrays.stream(ValueType.values()).map(ValueType::label).collect(Collectors.joining(", ")) + ", not '"
                + text + "'.");
    }
}
