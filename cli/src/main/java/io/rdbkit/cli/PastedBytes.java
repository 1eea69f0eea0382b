package io.rdbkit.cli;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.rdbkit.cli.view.Text;
import io.rdbkit.reader.UsageException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.HexFormat;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads bytes from the forms in which people paste them. What could be read in two ways is refused. */
final class PastedBytes {
    static final int MAX_TEXT_BYTES = 4 << 20;

    private static final String SEPARATORS = "\\s\\h,;:\\-\\[\\]{}\"'`\u201c\u201d\u2018\u2019\u200b";
    private static final Pattern WORD = Pattern.compile("[^" + SEPARATORS + "]+");
    private static final Pattern PREFIX = Pattern.compile("(?i)0x|\\\\x");
    private static final Pattern QUOTED = Pattern.compile("(?s)(?:\\d+\\) )?b?[\"'\u201c\u2018](.*)[\"'\u201d\u2019]");
    private static final Pattern XXD_LINE = Pattern.compile("\\p{XDigit}{7,16}: (\\p{XDigit}.*?)(?:  .*)?");
    private static final Pattern HEXDUMP_LINE = Pattern.compile("\\p{XDigit}{8}  ([\\p{XDigit} ]+)\\|.*\\|");
    private static final Pattern NEGATIVE = Pattern.compile("[\\[{,]\\s*-\\d");
    private static final String ESCAPES = "nrtab\\\"'";
    private static final String ESCAPED = "\n\r\t\007\b\\\"'";

    private PastedBytes() {}

    /** The text on a stream, in UTF-8 or, as PowerShell writes it, UTF-16 after a byte-order mark. */
    static String read(InputStream in) throws IOException {
        byte[] text = in.readNBytes(MAX_TEXT_BYTES + 1);
        if (text.length > MAX_TEXT_BYTES) {
            throw new UsageException(
                    "--hex takes up to 4 MiB of text. Pipe in the bytes themselves: `xxd -r -p FILE | rdbkit explain -`.");
        }
        boolean isWide = text.length > 1 && (text[0] & 0xFE) == 0xFE && (text[0] ^ text[1]) == 1;
        return new String(text, isWide ? UTF_16 : UTF_8);
    }

    static byte[] parse(String pasted) {
        String text = pasted.replace("\ufeff", "").replace("\032", "").strip();
        String columns = hexColumns(text);
        byte[] bytes;
        if (columns != null) {
            bytes = parseHex(columns);
        } else if (text.indexOf('\\') >= 0 && !isSpacedEscapes(text)) {
            Matcher quoted = QUOTED.matcher(text);
            bytes = unescape(quoted.matches() ? quoted.group(1) : text);
        } else {
            bytes = parseHex(text);
        }
        if (bytes.length == 0) {
            throw new UsageException("--hex was given no bytes.");
        }
        return bytes;
    }

    /** The bytes of what xxd or hexdump -C prints, without offsets and text, or null if it is something else. */
    private static @Nullable String hexColumns(String text) {
        List<String> lines = text.lines().map(String::strip).toList();
        Pattern form = !lines.isEmpty() && XXD_LINE.matcher(lines.get(0)).matches() ? XXD_LINE : HEXDUMP_LINE;
        StringBuilder columns = new StringBuilder();
        for (int i = 0; i < lines.size(); i++) {
            String line = lines.get(i);
            Matcher row = form.matcher(line);
            if (row.matches()) {
                columns.append(row.group(1)).append(" \n");
            } else if (i == 0) {
                return null;
            } else if (line.isEmpty() || (i == lines.size() - 1 && line.matches("\\p{XDigit}{8}"))) {
                columns.append('\n');
            } else {
                throw refusal(
                        i + 1,
                        line,
                        line.equals("*")
                                ? "stands for lines that were left out; use hexdump -Cv"
                                : "is not like the lines before it");
            }
        }
        return columns.toString();
    }

    /** Whether it is like {@code \x0a \x00}. In redis-cli's form, by contrast, a space is a byte. */
    private static boolean isSpacedEscapes(String text) {
        return text.startsWith("\\x")
                && WORD.matcher(text)
                        .results()
                        .allMatch(word ->
                                word.group().length() == 4 && word.group().startsWith("\\x"));
    }

    private static byte[] parseHex(String text) {
        if (NEGATIVE.matcher(text).find()) {
            throw new UsageException("--hex takes hexadecimal bytes, and these look like decimal numbers.");
        }
        // Bare digits may have been wrapped in the middle of a byte.
        String joined = text.replaceAll("\\R", "");
        if (joined.length() % 2 == 0 && joined.chars().allMatch(HexFormat::isHexDigit)) {
            return HexFormat.of().parseHex(joined);
        }
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        for (Matcher words = WORD.matcher(text); words.find(); ) {
            String word = words.group();
            boolean isPrefixed = PREFIX.matcher(word).lookingAt();
            for (String digits : isPrefixed ? PREFIX.split(word.substring(2), -1) : new String[] {word}) {
                if (digits.isEmpty() || !digits.chars().allMatch(HexFormat::isHexDigit)) {
                    throw refusal(lineAt(text, words.start()), word, "is not hexadecimal");
                }
                if (digits.length() % 2 == 1 && !(isPrefixed && digits.length() == 1)) {
                    throw refusal(
                            lineAt(text, words.start()), word, "has an odd number of digits, and a byte takes two");
                }
                bytes.writeBytes(HexFormat.of().parseHex(digits.length() == 1 ? "0" + digits : digits));
            }
        }
        return bytes.toByteArray();
    }

    /** redis-cli escapes every line end that is data, so the others come from wrapping. */
    private static byte[] unescape(String wrapped) {
        String text = wrapped.replaceAll("[\r\n]", "");
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        for (int at = 0; at < text.length(); ) {
            char c = text.charAt(at);
            int escape = at + 1 < text.length() ? ESCAPES.indexOf(text.charAt(at + 1)) : -1;
            String next = text.substring(at, Math.min(text.length(), at + 4));
            if (c != '\\' && c >= ' ' && c <= '~' && !(c == '"' && at == 0)) {
                bytes.write(c);
                at++;
            } else if (c == '\\' && escape >= 0) {
                bytes.write(ESCAPED.charAt(escape));
                at += 2;
            } else if (next.length() == 4
                    && next.startsWith("\\x")
                    && next.chars().skip(2).allMatch(HexFormat::isHexDigit)) {
                bytes.write(HexFormat.fromHexDigits(next, 2, 4));
                at += 4;
            } else {
                throw new UsageException("--hex: '" + next + "', after " + Text.count(bytes.size(), "byte")
                        + (c == '"'
                                ? ", opens a quotation that does not end."
                                : ", is not as redis-cli writes a byte, such as \\x00 or \\n."));
            }
        }
        return bytes.toByteArray();
    }

    private static long lineAt(String text, int index) {
        return text.substring(0, index + 1).lines().count();
    }

    private static UsageException refusal(long line, String word, String fault) {
        String shown = word.length() > 24 ? word.substring(0, 24) + "..." : word;
        return new UsageException(
                "--hex, line " + line + ": '" + shown + "' " + fault
                        + ". Give the bytes alone, as in 0a 00 ff, 0x0a,0x00 or \"\\x0a\\x00\"; standard input must be UTF-8, or UTF-16 with a byte-order mark.");
    }
}
