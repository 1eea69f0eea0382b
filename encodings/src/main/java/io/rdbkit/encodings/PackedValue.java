package io.rdbkit.encodings;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.rdbkit.encodings.internal.Decimal;
import java.util.Arrays;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/**
 * An immutable element of a {@link PackedList}: a string of bytes. An integer and its canonical decimal text are the
 * same value, so {@code of(7)} equals {@code of("7")} but not {@code of("07")}. Values are ordered by unsigned bytes.
 */
public final class PackedValue implements Comparable<PackedValue> {
    private final byte[] bytes;
    private final boolean isInteger;
    private final long integer;

    private PackedValue(byte[] bytes) {
        this.bytes = bytes;
        isInteger = Decimal.isCanonical(bytes, 0, bytes.length);
        integer = isInteger ? Decimal.parse(bytes, 0, bytes.length) : 0;
    }

    /** The value of a copy of these bytes. */
    public static PackedValue of(byte[] bytes) {
        return new PackedValue(bytes.clone());
    }

    /** The value of the text in UTF-8. */
    public static PackedValue of(String text) {
        return new PackedValue(text.getBytes(UTF_8));
    }

    /** The value of the integer's decimal text. */
    public static PackedValue of(long integer) {
        return of(Long.toString(integer));
    }

    static PackedValue at(EntryCursor entry) {
        return entry.isInteger
                ? of(entry.integer)
                : new PackedValue(
                        Arrays.copyOfRange(entry.array, entry.dataOffset, entry.dataOffset + entry.dataLength));
    }

    /** Compares in place. Other writers may have stored an integer's text as a string, which is equal too. */
    boolean isAt(EntryCursor entry) {
        return entry.isInteger
                ? isInteger && integer == entry.integer
                : Arrays.equals(
                        bytes, 0, bytes.length, entry.array, entry.dataOffset, entry.dataOffset + entry.dataLength);
    }

    /** The bytes that follow the tag when this is stored as a string; none for an integer. */
    int stringLength() {
        return isInteger ? 0 : bytes.length;
    }

    /** Writes the encoded start of an entry, then any string bytes, and returns the offset after them. */
    int write(byte[] start, int startLength, byte[] target, int at) {
        System.arraycopy(start, 0, target, at, startLength);
        System.arraycopy(bytes, 0, target, at + startLength, stringLength());
        return at + startLength + stringLength();
    }

    /** Whether this is exactly how some signed 64-bit integer is written: not {@code 007}, {@code -0} or {@code +1}. */
    public boolean isInteger() {
        return isInteger;
    }

    /**
     * The value as an integer.
     *
     * @throws IllegalStateException unless it {@linkplain #isInteger() is one}
     */
    public long integer() {
        if (!isInteger) {
            throw new IllegalStateException("not an integer: " + this);
        }
        return integer;
    }

    /** A copy of the bytes, which for an integer are its decimal text. */
    public byte[] toByteArray() {
        return bytes.clone();
    }

    /** The bytes read as UTF-8, with U+FFFD for any that are not. */
    public String utf8() {
        return new String(bytes, UTF_8);
    }

    @Override
    public int compareTo(PackedValue other) {
        return Arrays.compareUnsigned(bytes, other.bytes);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof PackedValue value && Arrays.equals(bytes, value.bytes);
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(bytes);
    }

    /** A form that is safe to print: an integer, or the first 40 bytes in quotes with {@code \xNN} escapes. */
    @Override
    public String toString() {
        if (isInteger) {
            return Long.toString(integer);
        }
        int shown = Math.min(bytes.length, 40);
        StringBuilder text = new StringBuilder("\"");
        for (int i = 0; i < shown; i++) {
            byte b = bytes[i];
            boolean plain = b >= ' ' && b <= '~' && b != '"' && b != '\\';
            text.append(plain ? Character.toString(b) : "\\x" + HexFormat.of().toHexDigits(b));
        }
        return text.append(shown < bytes.length ? "\"..." : "\"").toString();
    }
}
