package io.rdbkit.replay.value;

import io.rdbkit.converter.encode.ValueSink;
import io.rdbkit.reader.ValueType;
import java.io.IOException;
import java.util.Arrays;

/** A string that can be changed in place, and grows with zeros. */
public final class StringValue implements Value {
    /** The most that a Java array is sure to hold. */
    public static final int MAX_LENGTH = Integer.MAX_VALUE - 8;

    /** Every byte past the length is zero. */
    private byte[] array;

    private int length;

    public StringValue() {
        this(Slice.EMPTY);
    }

    /** Copies the bytes. */
    public StringValue(Slice bytes) {
        array = bytes.copy().array();
        length = array.length;
    }

    public Slice bytes() {
        return new Slice(array, 0, length);
    }

    public int length() {
        return length;
    }

    /** Makes the string at least this long, and returns the array that it starts. */
    public byte[] extendTo(int minLength) {
        if (minLength > array.length) {
            array = Arrays.copyOf(array, (int) Math.max(minLength, Math.min(MAX_LENGTH, array.length * 5L / 4)));
        }
        length = Math.max(length, minLength);
        return array;
    }

    /** Puts other bytes in the place of those from {@code start} up to {@code end}. */
    public void splice(int start, int end, Slice replacement) {
        int oldLength = length;
        int newLength = oldLength - (end - start) + replacement.size();
        extendTo(newLength);
        System.arraycopy(array, end, array, start + replacement.size(), oldLength - end);
        replacement.copyTo(array, start);
        Arrays.fill(array, newLength, length, (byte) 0);
        length = newLength;
    }

    @Override
    public ValueType type() {
        return ValueType.STRING;
    }

    @Override
    public boolean isEmpty() {
        return false;
    }

    @Override
    public void pourInto(ValueSink sink) throws IOException {
        sink.string(bytes());
    }
}
