package io.rdbkit.converter.flags;

import io.rdbkit.converter.ConvertFlag;
import io.rdbkit.converter.FlagValues;
import io.rdbkit.converter.report.Labels;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.UsageException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/** The values of the flags that a user gave, not yet read. */
public final class GivenFlags implements Serializable {
    private static final long serialVersionUID = 1L;

    private final EnumMap<ConvertFlag, List<String>> values = new EnumMap<>(ConvertFlag.class);

    public GivenFlags(Map<ConvertFlag, List<String>> given) {
        for (Map.Entry<ConvertFlag, List<String>> flag : given.entrySet()) {
            int count = flag.getValue().size();
            ConvertFlag.Arity arity = flag.getKey().arity();
            if (arity == ConvertFlag.Arity.NONE
                    ? count > 0
                    : count == 0 || (arity == ConvertFlag.Arity.ONE && count > 1)) {
                throw new UsageException(flag.getKey().flag() + " cannot have " + Labels.count(count, "value") + ".");
            }
            values.put(flag.getKey(), List.copyOf(flag.getValue()));
        }
    }

    boolean has(ConvertFlag flag) {
        return values.containsKey(flag);
    }

    Set<ConvertFlag> flags() {
        return values.keySet();
    }

    List<String> all(ConvertFlag flag) {
        return values.getOrDefault(flag, List.of());
    }

    String one(ConvertFlag flag) {
        return all(flag).get(0);
    }

    /** The value of a flag that takes one of a few words, in lower case. */
    String word(ConvertFlag flag) {
        return one(flag).strip().toLowerCase(Locale.ROOT);
    }

    List<Bytes> globs(ConvertFlag flag) {
        return all(flag).stream().map(FlagValues::glob).toList();
    }

    UsageException wrong(ConvertFlag flag, String expected) {
        return new UsageException(flag.flag() + " takes " + expected + ", not '" + one(flag) + "'.");
    }

    @Override
    public String toString() {
        List<String> words = new ArrayList<>();
        values.forEach((flag, texts) -> {
            if (texts.isEmpty()) {
                words.add(flag.flag());
            }
            for (String text : texts) {
                words.add(flag.flag() + " "
                        + (text.matches("[\\w%,./:=-]+") ? text : "'" + text.replace("'", "'\\''") + "'"));
            }
        });
        return String.join(" ", words);
    }
}
