package io.rdbkit.reader.source;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.RdbException.Kind;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The list of files in a multi-part append-only folder: lines such as {@code file appendonly.aof.2.base.rdb seq 2 type b},
 * where the type is {@code b} for the base, {@code i} for later commands and {@code h} for history.
 */
final class Manifest {
    private static final Pattern WORD =
            Pattern.compile("\\G\\s*+(?:\"((?:[^\"\\\\]++|\\\\.)*+)\"|'([^']*+)'|([^\\s\"']\\S*+))(?=\\s|$)");
    private static final Pattern ESCAPE = Pattern.compile("\\\\(?:x(\\p{XDigit}{2})|(.))");
    private static final int MAX_LINE_CHARS = 2048;

    private Manifest() {}

    /** Whether the first line that is not a comment is a manifest's. */
    static boolean startsAt(Lookahead in) {
        return decode(in.head(4096))
                .lines()
                .map(String::strip)
                .filter(Manifest::isEntry)
                .findFirst()
                .filter(line -> fields(line).keySet().containsAll(Set.of("file", "seq", "type")))
                .isPresent();
    }

    /** The base file's name if there is one, then those of the later commands in the order in which a server replays them. */
    static List<String> fileNames(InputStream in) throws IOException {
        byte[] bytes = in.readNBytes(WrapperLimits.MAX_METADATA_BYTES + 1);
        if (bytes.length > WrapperLimits.MAX_METADATA_BYTES) {
            throw new RdbException(
                    Kind.LIMIT,
                    -1,
                    "a manifest of at most " + (WrapperLimits.MAX_METADATA_BYTES >> 20) + " MiB",
                    "a larger one");
        }
        String base = null;
        List<String> names = new ArrayList<>();
        Set<String> seen = new HashSet<>();
        long lastSequence = 0;
        int number = 0;
        for (String line : decode(bytes).lines().map(String::strip).toList()) {
            number++;
            if (!isEntry(line)) {
                continue;
            }
            Map<String, String> fields = fields(line);
            String name = fields.getOrDefault("file", "");
            String sequence = fields.getOrDefault("seq", "");
            String type = fields.getOrDefault("type", "");
            if (name.isEmpty() || !sequence.matches("[0-9]{1,18}") || !type.matches("[bih]")) {
                throw fault(number, "`file NAME seq NUMBER type b|i|h`", line);
            }
            if (name.matches("(?s)\\.\\.?|.*[/\\\\\\x00].*")) {
                throw fault(number, "the name of a file in the same folder", line);
            }
            if (!type.equals("h") && !seen.add(name)) {
                throw fault(number, "each file once", line);
            }
            if (type.equals("b")) {
                if (base != null) {
                    throw fault(number, "only one base file", line);
                }
                base = name;
            } else if (type.equals("i")) {
                if (Long.parseLong(sequence) <= lastSequence) {
                    throw fault(number, "a seq above " + lastSequence, line);
                }
                lastSequence = Long.parseLong(sequence);
                names.add(name);
            }
        }
        if (seen.isEmpty()) {
            throw new RdbException(Kind.TRUNCATED, -1, "a list of files in the manifest", "none")
                    .advise(
                            "Copy the folder again, or give rdbkit the base file alone, which lacks the later commands.");
        }
        if (base != null) {
            names.add(0, base);
        }
        return names;
    }

    private static boolean isEntry(String line) {
        return !line.isEmpty() && !line.startsWith("#");
    }

    /** The line's pairs of words, or none if it is not made of pairs. */
    private static Map<String, String> fields(String line) {
        List<String> words = new ArrayList<>();
        int end = 0;
        Matcher word = WORD.matcher(line.length() > MAX_LINE_CHARS ? "" : line);
        for (; word.find(); end = word.end()) {
            words.add(word.group(1) != null ? unescape(word.group(1)) : word.group(word.group(2) != null ? 2 : 3));
        }
        Map<String, String> fields = new HashMap<>();
        for (int i = 0; end == line.length() && words.size() % 2 == 0 && i < words.size(); i += 2) {
            fields.put(words.get(i).toLowerCase(Locale.ROOT), words.get(i + 1));
        }
        return fields;
    }

    /** A server quotes a name that has spaces or bytes outside ASCII, and writes those bytes as {@code \xHH}. */
    private static String unescape(String quoted) {
        String bytes = ESCAPE.matcher(new String(quoted.getBytes(UTF_8), StandardCharsets.ISO_8859_1))
                .replaceAll(escape -> {
                    String letter = escape.group(2);
                    int control = letter == null ? -1 : "nrtba".indexOf(letter);
                    char value = letter == null
                            ? (char) Integer.parseInt(escape.group(1), 16)
                            : control < 0 ? letter.charAt(0) : "\n\r\t\b\007".charAt(control);
                    return Matcher.quoteReplacement(String.valueOf(value));
                });
        return new String(bytes.getBytes(StandardCharsets.ISO_8859_1), UTF_8);
    }

    /** People edit manifests to roll back, and their editors may add a byte-order mark. */
    private static String decode(byte[] bytes) {
        int mark = bytes.length < 2 ? 0 : ByteBuffer.wrap(bytes).getChar();
        String text = new String(bytes, mark == 0xFFFE || mark == 0xFEFF ? StandardCharsets.UTF_16 : UTF_8);
        return text.startsWith("\uFEFF") ? text.substring(1) : text;
    }

    private static RdbException fault(int lineNumber, String expected, String line) {
        return new RdbException(
                        Kind.DAMAGED,
                        -1,
                        expected + " on line " + lineNumber + " of the manifest",
                        "\"" + Bytes.of(line).abbreviate(200) + "\"")
                .advise("Correct that line, or give rdbkit the base file alone, which lacks the later commands.");
    }
}
