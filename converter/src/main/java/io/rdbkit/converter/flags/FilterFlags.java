package io.rdbkit.converter.flags;

import io.rdbkit.converter.ConvertFlags;
import io.rdbkit.converter.ConvertOptions;
import io.rdbkit.converter.FlagValues;
import io.rdbkit.converter.KeyList;
import io.rdbkit.converter.edit.PrefixRules;
import io.rdbkit.reader.KeyFilter;
import io.rdbkit.reader.UsageException;
import io.rdbkit.reader.ValueType;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import java.util.stream.Collectors;

/** Reads the filters. A key must pass each kind that is given, by any of its values. */
public final class FilterFlags {
    /** Manifests hold a checksum of a filter's name, which starts with these flags' values in this order. */
    private static final List<ConvertFlag> FIRST_NAMED = List.of(
            ConvertFlag.DB,
            ConvertFlag.TYPE,
            ConvertFlag.MATCH,
            ConvertFlag.REGEX,
            ConvertFlag.EXCLUDE,
            ConvertFlag.SLOTS);

    /** In the order in which they are asked. A list comes first, to learn which of its names the input has. */
    private static final List<ConvertFlag> FILTERS = List.of(
            ConvertFlag.KEYS_FROM,
            ConvertFlag.DB,
            ConvertFlag.TYPE,
            ConvertFlag.EXPIRING,
            ConvertFlag.SAMPLE,
            ConvertFlag.SLOTS,
            ConvertFlag.MATCH,
            ConvertFlag.EXCLUDE,
            ConvertFlag.REGEX,
            ConvertFlag.NO_FUNCTIONS);

    private final GivenFlags given;
    private final ConvertFlags.KeyListReader lists;

    /** Text that differs between any two sets of filters. */
    private final StringBuilder name = new StringBuilder();

    private FilterFlags(GivenFlags given, ConvertFlags.KeyListReader lists) {
        this.given = given;
        this.lists = lists;
    }

    public static ConvertOptions apply(GivenFlags given, ConvertOptions options, ConvertFlags.KeyListReader lists)
            throws IOException {
        return Collections.disjoint(FILTERS, given.flags()) ? options : new FilterFlags(given, lists).applyTo(options);
    }

    private ConvertOptions applyTo(ConvertOptions options) throws IOException {
        name.append(FIRST_NAMED.stream().map(this::spell).toList());
        KeyFilter filter = KeyFilter.all();
        for (ConvertFlag flag : FILTERS) {
            if (given.has(flag)) {
                if (!FIRST_NAMED.contains(flag)) {
                    name.append(flag.flag()).append(spell(flag));
                }
                filter = filter.and(read(flag, options));
            }
        }
        return options.withFilter(filter, name.toString());
    }

    private List<String> spell(ConvertFlag flag) {
        return given.all(flag).stream().map(text -> text.length() + ":" + text).toList();
    }

    private KeyFilter read(ConvertFlag flag, ConvertOptions options) throws IOException {
        List<String> texts = given.all(flag);
        return switch (flag) {
            case KEYS_FROM -> listed(texts);
            case DB ->
                KeyFilter.inDatabases(texts.stream()
                        .map(text -> FlagValues.database(text, "--db"))
                        .toList());
            case TYPE -> KeyFilter.ofTypes(texts.stream().map(FilterFlags::type).toList());
            case EXPIRING -> expiring();
            case SAMPLE -> sample();
            case SLOTS ->
                PrefixRules.inSlotsOnceRenamed(
                        FlagValues.slots(String.join(",", texts), "--slots"), options.renamedPrefixes());
            case MATCH -> KeyFilter.matchingAny(given.globs(flag));
            case EXCLUDE -> KeyFilter.matchingAny(given.globs(flag)).negate();
            case REGEX ->
                texts.stream().map(FilterFlags::regex).reduce(KeyFilter::or).orElseThrow();
            case NO_FUNCTIONS -> KeyFilter.noFunctions();
            default -> throw new IllegalArgumentException(flag + " is no filter");
        };
    }

    private KeyFilter listed(List<String> files) throws IOException {
        List<KeyList> all = new ArrayList<>();
        for (String file : files) {
            KeyList list = lists.read(file);
            name.append(list.sha256());
            all.add(list);
        }
        // Every list is asked, so that each learns of the names that it shares with another.
        return key -> {
            boolean isListed = false;
            for (int i = 0; i < all.size(); i++) {
                isListed |= all.get(i).accepts(key);
            }
            return isListed;
        };
    }

    private KeyFilter expiring() {
        return switch (given.word(ConvertFlag.EXPIRING)) {
            case "yes", "true" -> KeyFilter.expiring();
            case "no", "false" -> KeyFilter.expiring().negate();
            default -> throw given.wrong(ConvertFlag.EXPIRING, "yes or no");
        };
    }

    /** A bare number is refused, since 0.5 could be a half or half a percent. */
    private KeyFilter sample() {
        Matcher number = Pattern.compile("(\\d*[.,]?\\d+)\\s*%").matcher(given.word(ConvertFlag.SAMPLE));
        double percent = number.matches() ? Double.parseDouble(number.group(1).replace(',', '.')) : -1;
        if (percent <= 0 || percent > 100) {
            throw given.wrong(ConvertFlag.SAMPLE, "a percentage above 0 and up to 100, such as 1% or 0.5%");
        }
        return KeyFilter.sample(percent / 100);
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
        String label = text.toLowerCase(Locale.ROOT).replaceAll("[-_\\s]", "").replaceFirst("^sortedset$", "zset");
        for (ValueType type : ValueType.values()) {
            if (type.label().equals(label)) {
                return type;
            }
        }
        throw new UsageException("--type takes "
                + Arrays.stream(ValueType.values()).map(ValueType::label).collect(Collectors.joining(", ")) + ", not '"
                + text + "'.");
    }
}
