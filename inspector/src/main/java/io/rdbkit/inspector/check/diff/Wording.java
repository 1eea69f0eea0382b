package io.rdbkit.inspector.check.diff;

import io.rdbkit.reader.ByteView;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.KeyHeader;
import io.rdbkit.reader.decode.Scores;
import java.io.IOException;
import java.io.InputStream;
import java.time.Instant;
import java.util.Arrays;
import java.util.Map;

/** Puts the items that are samples into words, by the patterns of their {@link ItemKind}, and passes over the rest. */
class Wording extends Items {
    private static final int SHOWN_BYTES = 64;
    private static final int MAX_TEXT = 400;
    private static final String PLACEHOLDERS = "$#%@~";

    private final Map<Long, InnerChanges.Label> labels;
    private final long[] wanted;
    private long itemNumber;
    private boolean isWanted;
    private Text name = new Text("");
    private Text content = new Text("");

    /** The numbers of the wanted items are in ascending order. */
    Wording(Map<Long, InnerChanges.Label> labels, long[] wanted) {
        this.labels = labels;
        this.wanted = wanted;
    }

    long itemCount() {
        return itemNumber;
    }

    static String time(long millis) {
        return millis == KeyHeader.NO_EXPIRY
                ? "never"
                : Instant.ofEpochMilli(millis).toString();
    }

    @Override
    Items begin(ItemKind kind) {
        isWanted = Arrays.binarySearch(wanted, itemNumber) >= 0;
        if (isWanted) {
            name = new Text(kind.namePattern);
            content = new Text(kind.contentPattern);
        }
        return this;
    }

    @Override
    Items name(ByteView string) throws IOException {
        return add(string, name);
    }

    @Override
    Items name(long number) {
        return add(number, name);
    }

    @Override
    Items content(ByteView string) throws IOException {
        return add(string, content);
    }

    @Override
    Items content(long number) {
        return add(number, content);
    }

    @Override
    void end() {
        if (isWanted) {
            labels.put(itemNumber, new InnerChanges.Label(name.finish(), content.finish()));
        }
        itemNumber++;
    }

    final Items content(InputStream string, long length) throws IOException {
        return add(string, length, content);
    }

    private Items add(ByteView string, Text text) throws IOException {
        return isWanted ? add(string.open(), string.length(), text) : this;
    }

    private Items add(InputStream string, long length, Text text) throws IOException {
        if (isWanted) {
            text.advance();
            text.append(Bytes.of(string.readNBytes(SHOWN_BYTES)).quoted()
                    + (length > SHOWN_BYTES ? "... (" + length + " bytes)" : ""));
        }
        return this;
    }

    private Items add(long number, Text text) {
        if (isWanted) {
            text.append(
                    switch (text.advance()) {
                        case '@' -> time(number);
                        case '~' -> Scores.format(Double.longBitsToDouble(number));
                        case '%' -> Long.toString(number);
                        default -> Long.toUnsignedString(number);
                    });
        }
        return this;
    }

    /** A pattern that is being filled in. What it has no place for follows after spaces. */
    private static final class Text {
        private final String pattern;
        private final StringBuilder text = new StringBuilder();
        private int at;
        private boolean isCut;

        Text(String pattern) {
            this.pattern = pattern;
        }

        /** Copies the pattern up to its next placeholder, and returns that. */
        char advance() {
            int next = nextPlaceholder();
            if (next == pattern.length()) {
                append(text.isEmpty() ? "" : " ");
                return '#';
            }
            append(pattern.substring(at, next));
            at = next + 1;
            return pattern.charAt(next);
        }

        void append(String more) {
            isCut |= text.length() >= MAX_TEXT;
            text.append(isCut ? "" : more);
        }

        /** The words before a placeholder that got nothing are left out with it. */
        String finish() {
            append(nextPlaceholder() == pattern.length() ? pattern.substring(at) : "");
            return text + (isCut ? "..." : "");
        }

        private int nextPlaceholder() {
            int next = at;
            while (next < pattern.length() && PLACEHOLDERS.indexOf(pattern.charAt(next)) < 0) {
                next++;
            }
            return next;
        }
    }
}
