package io.rdbkit.inspector.survey.prefix;

import java.util.Arrays;

/**
 * Cuts keys into segments at their separators, and writes {@code *} for what looks like an id.
 *
 * <pre>
 * user:1234:cart              user:   *:   cart
 * api/v2/order_77             api/    v2/  order_*
 * seen:10.0.0.7               seen:   *
 * </pre>
 */
final class KeyFolder {
    static final int MAX_DEPTH = 8;
    static final int MAX_SEGMENT = 64;
    /** The most that one key turns into: each segment has a length byte, and a separator or a zero after it. */
    static final int MAX_FOLDED = MAX_DEPTH * (MAX_SEGMENT + 2);

    private static final int DIGIT = 1;
    private static final int HEX_LETTER = 2;
    private static final int OTHER_LETTER = 4;
    private static final int WORD = DIGIT | HEX_LETTER | OTHER_LETTER;
    /** A byte that makes its whole segment an id: a control character, or the at sign of an address. */
    private static final int OPAQUE = 8;

    private static final int SEPARATOR = 16;
    private static final int MARK = 32;
    private static final int UUID_LENGTH = 36;

    private final byte[] classes = new byte[256];

    KeyFolder(String separators) {
        Arrays.fill(classes, (byte) MARK);
        Arrays.fill(classes, 0, ' ', (byte) OPAQUE);
        Arrays.fill(classes, '0', '9' + 1, (byte) DIGIT);
        Arrays.fill(classes, 0x80, 0x100, (byte) OTHER_LETTER);
        for (int i = 0; i < 26; i++) {
            classes['a' + i] = (byte) (i < 6 ? HEX_LETTER : OTHER_LETTER);
            classes['A' + i] = classes['a' + i];
        }
        classes['@'] = OPAQUE;
        classes[0x7F] = OPAQUE;
        separators.chars().forEach(separator -> classes[separator] = SEPARATOR);
    }

    /**
     * Writes each segment as a length byte, its folded text, and its separator or, after the last, a zero. Returns the
     * offset after them.
     */
    int fold(byte[] key, int from, int to, byte[] out, int outAt) {
        for (int depth = 1; ; depth++) {
            int end = from;
            int seen = 0;
            for (int kind; end < to && (kind = classOf(key[end])) != SEPARATOR; end++) {
                seen |= kind;
            }
            int textAt = outAt + 1;
            boolean isCut = depth == MAX_DEPTH && end < to;
            if (isCut || end - from > MAX_SEGMENT || (seen & OPAQUE) != 0 || seen == DIGIT) {
                out[textAt++] = '*';
            } else if ((seen & DIGIT) == 0) {
                System.arraycopy(key, from, out, textAt, end - from);
                textAt += end - from;
            } else {
                textAt = foldWords(key, from, end, out, textAt);
            }
            out[outAt] = (byte) (textAt - outAt - 1);
            if (isCut || end == to) {
                out[textAt] = 0;
                return textAt + 1;
            }
            out[textAt] = key[end];
            outAt = textAt + 1;
            from = end + 1;
        }
    }

    private int foldWords(byte[] key, int from, int to, byte[] out, int outAt) {
        int afterLastId = -2;
        for (int at = from; at < to; ) {
            if ((classOf(key[at]) & WORD) == 0) {
                out[outAt++] = key[at++];
                continue;
            }
            int end = at;
            while (end < to && (classOf(key[end]) & WORD) != 0) {
                end++;
            }
            boolean isUuid = end - at == 8 && isUuid(key, at, to);
            end = isUuid ? at + UUID_LENGTH : end;
            int kept = isUuid ? 0 : nameLength(key, at, end);
            System.arraycopy(key, at, out, outAt, kept);
            outAt += kept;
            if (at + kept < end) {
                // Ids that one mark joins, as in a date or an address, are one id.
                outAt = kept == 0 && outAt == afterLastId + 1 ? afterLastId - 1 : outAt;
                out[outAt++] = '*';
                afterLastId = outAt;
            }
            at = end;
        }
        return outAt;
    }

    /** How much of a word is a name: all of {@code v2} and {@code i18n}, three bytes of {@code key42}, none of an id. */
    private int nameLength(byte[] key, int from, int to) {
        int stem = to;
        while (stem > from && classOf(key[stem - 1]) == DIGIT) {
            stem--;
        }
        int seen = 0;
        for (int at = from; at < stem; at++) {
            seen |= classOf(key[at]);
        }
        boolean hasDigit = stem < to || (seen & DIGIT) != 0;
        boolean isToken = to - from >= 8 && hasDigit && ((seen & DIGIT) != 0 || (seen & OTHER_LETTER) == 0);
        if (isToken || stem == from) {
            return 0;
        }
        return (to - stem >= 2 ? stem : to) - from;
    }

    private boolean isUuid(byte[] key, int from, int to) {
        boolean matches = to - from >= UUID_LENGTH;
        for (int i = 0; matches && i < UUID_LENGTH; i++) {
            boolean isDash = i == 8 || i == 13 || i == 18 || i == 23;
            matches = isDash ? key[from + i] == '-' : (classOf(key[from + i]) & (DIGIT | HEX_LETTER)) != 0;
        }
        return matches;
    }

    private int classOf(byte b) {
        return classes[b & 0xFF];
    }
}
