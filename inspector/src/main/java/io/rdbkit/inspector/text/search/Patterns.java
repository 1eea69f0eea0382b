package io.rdbkit.inspector.text.search;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.re2j.Pattern;
import io.rdbkit.inspector.SearchOptions;
import io.rdbkit.reader.UsageException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** What a search looks for: literals, which are found all at once, and regular expressions. Threads share it. */
public final class Patterns {
    private static final int MAX_LITERAL_BYTES = 32 * 1024;
    private static final int HEAP_FOR_EACH_LITERAL_BYTE = 32;

    private final Literals literals;
    private final Expression[] expressions;
    private final int minLength;
    private final boolean[] utf16HighBytes = new boolean[256];

    /** @throws UsageException if a pattern is not valid, or they are too many for the heap */
    public Patterns(SearchOptions options) {
        List<byte[]> plain = new ArrayList<>();
        List<Expression> others = new ArrayList<>();
        long byteCount = 0;
        utf16HighBytes[0] = true;
        for (String pattern : options.patterns()) {
            byte[] bytes = pattern.getBytes(UTF_8);
            byteCount += bytes.length;
            checkSize(bytes.length, byteCount, others.size());
            boolean isAscii = bytes.length == pattern.length();
            if (!options.isLiteral() && !RequiredText.isLiteral(pattern)) {
                others.add(new Expression(pattern, options.ignoresCase()));
            } else if (pattern.isEmpty() || (options.ignoresCase() && !isAscii)) {
                others.add(new Expression(Pattern.quote(pattern), options.ignoresCase()));
            } else {
                plain.add(bytes);
            }
            String cases =
                    options.ignoresCase() ? pattern.toUpperCase(Locale.ROOT) + pattern.toLowerCase(Locale.ROOT) : "";
            (pattern + cases).chars().forEach(unit -> utf16HighBytes[unit >> 8] = true);
        }
        literals = new Literals(plain, options.ignoresCase());
        expressions = others.toArray(Expression[]::new);
        minLength = others.stream().mapToInt(Expression::minLength).reduce(literals.minLength(), Math::min);
    }

    private static void checkSize(int length, long totalLength, int expressionCount) {
        if (length > MAX_LITERAL_BYTES) {
            throw new UsageException("a pattern has " + length + " bytes, and may have " + MAX_LITERAL_BYTES
                    + ". Search for a part of it.");
        }
        long heap = totalLength * HEAP_FOR_EACH_LITERAL_BYTE + expressionCount * 16_384L;
        if (heap > Runtime.getRuntime().maxMemory() / 2) {
            throw new UsageException(
                    "there are too many patterns for Java's heap. Use -F if they are plain text, search for fewer at a time, or give Java more memory.");
        }
    }

    /** No match is shorter, in bytes. */
    int minLength() {
        return minLength;
    }

    boolean hasExpressions() {
        return expressions.length > 0;
    }

    /** By a UTF-16 code unit's high byte, whether it is Latin-1 or of a script that a pattern has. Do not change it. */
    boolean[] utf16HighBytes() {
        return utf16HighBytes;
    }

    @Nullable
    Span find(Piece piece) {
        Span found = literals.find(piece.bytes, piece.from, piece.to);
        for (int index = 0; found == null && index < expressions.length; index++) {
            found = expressions[index].find(piece);
        }
        return found;
    }
}
