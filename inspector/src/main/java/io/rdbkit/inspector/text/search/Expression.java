package io.rdbkit.inspector.text.search;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.re2j.Matcher;
import com.google.re2j.Pattern;
import com.google.re2j.PatternSyntaxException;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.UsageException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A regular expression over bytes, matched in linear time by RE2/J. It is immutable, so threads share it. */
final class Expression {
    /** RE2/J writes out each counted repetition, and recurses over the result, with no limit of its own. */
    private static final long MAX_REPETITIONS = 2000;

    private static final int MAX_LENGTH = 1000;
    private static final Pattern COUNT = Pattern.compile("(\\)?)\\{(?:[0-9]*,)?([0-9]{1,4}),?}");

    private final Pattern pattern;

    /** The same with one more character, so that the end of a piece is not taken for the end of a line or a word. */
    private final Pattern withinPiece;

    private final @Nullable Literals required;

    Expression(String text, boolean ignoresCase) {
        int flags = Pattern.MULTILINE | (ignoresCase ? Pattern.CASE_INSENSITIVE : 0);
        checkSize(text);
        try {
            pattern = Pattern.compile(text, flags);
            boolean endsQuoted = text.lastIndexOf("\\Q") > text.lastIndexOf("\\E") && !text.contains("\\\\Q");
            withinPiece = Pattern.compile("(" + text + (endsQuoted ? "\\E" : "") + ")(?s:.)", flags);
        } catch (PatternSyntaxException e) {
            throw new UsageException(
                    Bytes.of(text).quoted() + " is no regular expression in RE2's syntax: " + e.getDescription()
                            + ". To search for it as it is, use -F.",
                    e);
        }
        String part = RequiredText.of(text);
        required = part.isEmpty() ? null : new Literals(List.of(part.getBytes(UTF_8)), ignoresCase);
    }

    private static void checkSize(String text) {
        long repetitions = 1;
        for (Matcher counts = COUNT.matcher(text); counts.find() && repetitions <= MAX_REPETITIONS; ) {
            int count = Math.max(1, Integer.parseInt(counts.group(2)));
            repetitions = counts.group(1).isEmpty() ? repetitions + count : repetitions * count;
        }
        if (repetitions > MAX_REPETITIONS || text.length() > MAX_LENGTH) {
            throw new UsageException("the regular expression " + Bytes.of(text).abbreviate(60)
                    + " is too large. Use smaller counts, or + and *, or give its alternatives as lines of -f FILE.");
        }
    }

    /** No match is shorter. */
    int minLength() {
        return required == null ? 0 : required.minLength();
    }

    @Nullable
    Span find(Piece piece) {
        if (required != null && required.find(piece.bytes, piece.from, piece.to) == null) {
            return null;
        }
        StringBuilder text = new StringBuilder(piece.length());
        for (int at = piece.from; at < piece.to; ) {
            int size = characterSize(piece, at);
            if (size == 1) {
                text.append((char) (piece.bytes[at] & 0xFF));
            } else {
                text.append(new String(piece.bytes, at, size, UTF_8));
            }
            at += size;
        }
        Matcher matcher = (piece.isLast ? pattern : withinPiece).matcher(text.toString());
        // The first bytes of a later piece were searched as part of the one before, and only give the context here.
        if (!matcher.find(piece.isFirst ? 0 : Math.min(4, text.length()))) {
            return null;
        }
        int group = piece.isLast ? 0 : 1;
        return new Span(
                byteIndex(piece, text.codePointCount(0, matcher.start(group))),
                byteIndex(piece, text.codePointCount(0, matcher.end(group))));
    }

    private static int byteIndex(Piece piece, int characterCount) {
        int at = piece.from;
        for (int left = characterCount; left > 0; left--) {
            at += characterSize(piece, at);
        }
        return at;
    }

    /**
     * A byte that starts no UTF-8 sequence counts as the Latin-1 character. RE2/J's own decoder would let it swallow the
     * bytes after it, and with them the start of a text inside a pickle.
     */
    private static int characterSize(Piece piece, int at) {
        int lead = piece.bytes[at] & 0xFF;
        int size = lead < 0xC2 || lead > 0xF4 ? 1 : Integer.numberOfLeadingZeros(~(lead << 24));
        if (size == 1 || at + size > piece.to) {
            return 1;
        }
        int codePoint = lead & (0x7F >> size);
        for (int index = 1; index < size; index++) {
            if ((piece.bytes[at + index] & 0xC0) != 0x80) {
                return 1;
            }
            codePoint = codePoint << 6 | (piece.bytes[at + index] & 0x3F);
        }
        boolean isShortest = size == 2 || codePoint >= (size == 3 ? 0x800 : 0x10000);
        return isShortest && codePoint <= Character.MAX_CODE_POINT && codePoint >> 11 != 0xD800 >> 11 ? size : 1;
    }
}
