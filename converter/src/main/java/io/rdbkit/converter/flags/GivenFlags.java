package io.rdbkit.converter.flags;

import static java.nio.charset.StandardCharsets.UTF_8;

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

    public GivenFlags(Map<String, List<String>> given) {
        for (Map.Entry<String, List<String>> typed : given.entrySet()) {
            ConvertFlag flag = ConvertFlag.named(typed.getKey());
            int count = typed.getValue().size();
            if (flag.arity == ConvertFlag.Arity.NONE
                    ? count > 0
                    : count == 0 || (flag.arity == ConvertFlag.Arity.ONE && count > 1)) {
                throw new UsageException(flag.flag() + " cannot have " + Labels.count(count, "value") + ".");
            }
            values.put(flag, List.copyOf(typed.getValue()));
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

    /** In a glob, {@code \xHH} stands for that very byte. Its other backslashes are the glob's own. */
    List<Bytes> globs(ConvertFlag flag) {
        return all(flag).stream()
                .map(text -> Escapes.remove(text.getBytes(UTF_8), true))
                .toList();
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
