package io.rdbkit.cli;

import io.rdbkit.cli.view.Console;
import io.rdbkit.cli.view.Text;
import io.rdbkit.converter.ConvertOptions;
import io.rdbkit.converter.KeyList;
import io.rdbkit.reader.KeyFilter;
import io.rdbkit.reader.Source;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;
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

    @Option(
            names = "--keys-from",
            paramLabel = "FILE",
            order = 56,
            description = "Only the keys named in this file, one a line, as export --format keys writes them.")
    List<String> listFiles = new ArrayList<>();

    @Option(
            names = "--sample",
            paramLabel = "PERCENT",
            order = 57,
            description =
                    "Only about this share of the keys, such as 1%%. Their names decide, so each run picks the same.")
    @Nullable
    String sample;

    @Option(
            names = "--expiring",
            paramLabel = "yes|no",
            order = 58,
            description = "Only keys with an expiry, or only those without.")
    @Nullable
    String expiring;

    @Option(names = "--no-functions", order = 59, description = "No function libraries.")
    boolean noFunctions;

    /** Each list is read once, as it may come from a pipe. It lasts as long as the process. */
    private final Map<String, KeyList> lists = new LinkedHashMap<>();

    KeyFilter filter() {
        return applyTo(ConvertOptions.defaults()).filter();
    }

    ConvertOptions applyTo(ConvertOptions options) {
        return typed().applyTo(options, this::list);
    }

    /** The filters as they could be typed; empty if there are none. */
    String describe() {
        return typed().flags().toString();
    }

    /** After a run, points out listed names that no key had: a list that was misread would otherwise pass unseen. */
    void warnOfUnmatchedNames(Console console) {
        lists.forEach((name, list) -> {
            OptionalInt first = list.unmatchedLines().findFirst();
            if (list.size() == 0) {
                console.remark("Warning: " + Text.inert(name) + " names no key.");
            } else if (first.isPresent()) {
                console.remark("Warning: No key matched "
                        + Text.count(list.unmatchedLines().count(), "name") + " in " + Text.inert(name)
                        + "; the first is on line " + first.getAsInt() + ".");
            }
        });
    }

    private KeyList list(String name) throws IOException {
        KeyList list = lists.get(name);
        if (list == null) {
            list = KeyList.read(
                    name.equals(Arguments.STANDARD_STREAM)
                            ? Source.of(System.in, "standard input")
                            : Source.of(PathArguments.path(name)));
            lists.put(name, list);
        }
        return list;
    }

    private TypedFlags typed() {
        return new TypedFlags()
                .add("--db", databases)
                .add("--type", types)
                .add("--match", globs)
                .add("--regex", expressions)
                .add("--exclude", exclusions)
                .add("--slots", slots)
                .add("--keys-from", listFiles)
                .add("--sample", sample)
                .add("--expiring", expiring)
                .add("--no-functions", noFunctions);
    }
}
