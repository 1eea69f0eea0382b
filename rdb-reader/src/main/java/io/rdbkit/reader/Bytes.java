package io.rdbkit.reader;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Serializable;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** An immutable key, field or value. Redis strings are bytes, and need not be text. */
public final class Bytes implements Comparable<Bytes>, Serializable {
    private static final long serialVersionUID = 1L;

    private final byte[] bytes;

    private Bytes(byte[] bytes) {
        this.bytes = bytes;
    }

    /** Copies the array. */
    public static Bytes of(byte[] bytes) {
        return new Bytes(bytes.clone());
    }

    /** Copies a range. */
    public static Bytes of(byte[] bytes, int offset, int length) {
        Objects.checkFromIndexSize(offset, length, bytes.length);
        return new Bytes(Arrays.copyOfRange(bytes, offset, offset + length));
    }

    /** The text in UTF-8. */
    public static Bytes of(String text) {
        return new Bytes(text.getBytes(UTF_8));
    }

    /** The number of bytes. */
    public int length() {
        return bytes.length;
    }

    /** A copy of the bytes. */
    public byte[] toByteArray() {
        return bytes.clone();
    }

    /** The bytes read as UTF-8, with U+FFFD for any that are not. Use {@link #toString()} to show them. */
    public String utf8() {
        return new String(bytes, UTF_8);
    }

    /** Compares as unsigned bytes, which is how Redis orders strings. */
    @Override
    public int compareTo(Bytes other) {
        return Arrays.compareUnsigned(bytes, other.bytes);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Bytes that && Arrays.equals(bytes, that.bytes);
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(bytes);
    }

    /**
     * The bytes as text that is safe in a terminal and names them exactly. Visible UTF-8 stays as it is, a backslash
     * is doubled, and every other byte becomes {@code \xHH}.
     */
    @Override
    public String toString() {
        StringBuilder text = new StringBuilder(bytes.length);
        for (int at = 0; at < bytes.length; ) {
            int lead = bytes[at] & 0xFF;
            int size = Math.min(bytes.length - at, Math.max(1, Integer.numberOfLeadingZeros(~(lead << 24))));
            int codePoint = lead < 0x80 ? lead : new String(bytes, at, size, UTF_8).codePointAt(0);
            if (isVisible(codePoint)) {
                text.appendCodePoint(codePoint).append(codePoint == '\\' ? "\\" : "");
                at += size;
            } else {
                text.append("\\x").append(HexFormat.of().toHexDigits(bytes[at++]));
            }
        }
        return text.toString();
    }

    /** Like {@link #toString()}, but of the first {@code maxByteCount} bytes, followed by the length if it cut any. */
    public String abbreviate(int maxByteCount) {
        return bytes.length <= maxByteCount
                ? toString()
                : of(bytes, 0, maxByteCount) + "... (" + bytes.length + " bytes)";
    }

    /**
     * Like {@link #toString()}, in double quotes. Text with a double quote in it, such as JSON, gets single quotes
     * instead, or else, if it has both, a backslash before each double one.
     */
    public String quoted() {
        String text = toString();
        return text.contains("\"") && !text.contains("'") ? "'" + text + "'" : '"' + text.replace("\"", "\\\"") + '"';
    }

    /** A message, a file's name or an argument, with nothing left in it that can drive a terminal. */
    public static String inert(String text) {
        // Backslashes stay single: what is escaped already must not be escaped again.
        return of(text).toString().replace("\\\\", "\\");
    }

    private static boolean isVisible(int codePoint) {
        return switch (Character.getType(codePoint)) {
            case Character.CONTROL,
                    Character.FORMAT,
                    Character.LINE_SEPARATOR,
                    Character.PARAGRAPH_SEPARATOR,
                    Character.PRIVATE_USE,
                    Character.UNASSIGNED -> false;
            default -> codePoint != 0xFFFD;
        };
    }
}
