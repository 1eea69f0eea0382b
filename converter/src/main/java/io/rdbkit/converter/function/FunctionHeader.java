package io.rdbkit.converter.function;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.decode.RdbString;
import io.rdbkit.reader.decode.RecordDecoder;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The first line of a function library, such as {@code #!lua name=mylib}, which a server splits like a command. */
public record FunctionHeader(String engine, String name, int length) {
    private static final Pattern WORD =
            Pattern.compile("\\s*+([^ \\t\\r\"']*+)(?:\"([^\"]*+)\"|'([^']*+)')?(?:\\s++|\\z)");
    private static final Pattern NAME = Pattern.compile("name=(\\w+)", Pattern.CASE_INSENSITIVE);

    /** Reads the current record's, or throws where a server would refuse it. */
    public static FunctionHeader of(RecordDecoder record) throws RdbException {
        RdbString code = record.functionCode();
        String text = new String(code.array(), code.offset(), (int) code.length(), ISO_8859_1);
        return parse(text)
                .orElseThrow(() -> record.input()
                        .damage(
                                record.offset(),
                                "a function library that starts with a line such as \"#!lua name=mylib\"",
                                "\""
                                        + Bytes.of(firstLine(text).getBytes(ISO_8859_1))
                                                .abbreviate(60) + "\""));
    }

    /** Reads it from the start of a library, as Latin-1. */
    public static Optional<FunctionHeader> parse(String code) {
        String line = firstLine(code);
        List<String> words = split(line);
        Matcher name = NAME.matcher(words.size() == 2 ? words.get(1) : "");
        return line.length() < code.length() && line.startsWith("#!") && line.indexOf(0) < 0 && name.matches()
                ? Optional.of(new FunctionHeader(words.get(0).substring(2), name.group(1), line.length()))
                : Optional.empty();
    }

    private static String firstLine(String code) {
        int end = code.indexOf('\n');
        return end < 0 ? code : code.substring(0, end);
    }

    /** The words without their quotes, or none if the quotes do not match. */
    private static List<String> split(String line) {
        List<String> words = new ArrayList<>();
        Matcher word = WORD.matcher(line);
        for (int at = 0; at < line.length() && words.size() <= 2; at = word.end()) {
            if (!word.region(at, line.length()).lookingAt()) {
                return List.of();
            }
            words.add(word.group(1) + unescape(word.group(2)) + Objects.toString(word.group(3), ""));
        }
        return words;
    }

    /** Of the escapes in double quotes, only a byte in hexadecimal is of any use in a name. */
    private static String unescape(@Nullable String quoted) {
        return quoted == null
                ? ""
                : Pattern.compile("\\\\x(\\p{XDigit}{2})")
                        .matcher(quoted)
                        .replaceAll(hex ->
                                Matcher.quoteReplacement(Character.toString(Integer.parseInt(hex.group(1), 16))));
    }

    public boolean isLua() {
        return engine.equalsIgnoreCase("lua");
    }

    public String safeEngine() {
        return Bytes.of(engine.getBytes(ISO_8859_1)).abbreviate(40);
    }
}
