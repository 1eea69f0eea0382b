package io.rdbkit.inspector.text.show;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigInteger;

/**
 * Writes as JSON the CBOR (RFC 8949) that RedisJSON saves: lengths are always given, and the only tags are for arrays of
 * little-endian numbers (RFC 8746). Jackson's CBOR reader knows no such arrays, and would bring its data binding along.
 */
final class Cbor {
    /** The module's own tag for an array of 16-bit brain floats, for which the RFC has none. */
    private static final long BRAIN_FLOATS = 0x10000;

    private final InputStream in;
    private final JsonGenerator json;

    Cbor(InputStream in, JsonGenerator json) {
        this.in = new BufferedInputStream(in);
        this.json = json;
    }

    void writeDocument() throws IOException {
        writeItem();
        check(in.read() < 0);
    }

    /** An item's first byte has three bits for its kind, and five for a number or for how many bytes hold it. */
    private void writeItem() throws IOException {
        int first = readByte();
        long number = readArgument(first);
        switch (first >> 5) {
            case 0 -> json.writeNumber(Long.toUnsignedString(number));
            case 1 -> json.writeNumber(new BigInteger(Long.toUnsignedString(number)).not());
            case 3 -> json.writeString(JsonDocument.readText(in, number, json));
            case 4 -> {
                json.writeStartArray();
                for (long left = number; left != 0; left--) {
                    writeItem();
                }
                json.writeEndArray();
            }
            case 5 -> {
                json.writeStartObject();
                for (long left = number; left != 0; left--) {
                    json.writeFieldName(JsonDocument.readText(in, readLengthOf(3), json));
                    writeItem();
                }
                json.writeEndObject();
            }
            case 6 -> writeTypedArray(number);
            case 7 -> writeSimple(first & 31, number);
            default -> check(false);
        }
    }

    private void writeSimple(int form, long bits) throws IOException {
        switch (form) {
            case 20, 21 -> json.writeBoolean(form == 21);
            case 22 -> json.writeNull();
            // The module holds every lone number as a double, and saves it in the narrowest form that is exact.
            case 25 -> json.writeNumber((double) halfFloat((int) bits));
            case 26 -> json.writeNumber((double) Float.intBitsToFloat((int) bits));
            case 27 -> json.writeNumber(Double.longBitsToDouble(bits));
            default -> check(false);
        }
    }

    /** The tag's bits are 010fsell: whether the numbers are floats, signed and little-endian, and their width. */
    private void writeTypedArray(long tag) throws IOException {
        boolean isFloat = (tag & 16) != 0;
        boolean isSigned = (tag & 8) != 0;
        int width = tag == BRAIN_FLOATS ? 2 : (isFloat ? 2 : 1) << (tag & 3);
        check(tag == BRAIN_FLOATS || (tag >= 64 && tag <= 86 && (width == 1) != ((tag & 4) != 0)));
        long length = readLengthOf(2);
        check(length >= 0 && length % width == 0);
        json.writeStartArray();
        for (long left = length / width; left > 0; left--) {
            int spareBits = Long.SIZE - Byte.SIZE * width;
            long leftAligned = Long.reverseBytes(readBigEndian(width));
            long bits = leftAligned >>> spareBits;
            if (tag == BRAIN_FLOATS) {
                json.writeNumber(Float.intBitsToFloat((int) bits << 16));
            } else if (!isFloat) {
                json.writeNumber(isSigned ? Long.toString(leftAligned >> spareBits) : Long.toUnsignedString(bits));
            } else if (width == Double.BYTES) {
                json.writeNumber(Double.longBitsToDouble(bits));
            } else {
                json.writeNumber(width == Float.BYTES ? Float.intBitsToFloat((int) bits) : halfFloat((int) bits));
            }
        }
        json.writeEndArray();
    }

    /** One bit of sign, five of exponent and ten of fraction. JSON has no infinity, so the highest exponent is refused. */
    private float halfFloat(int bits) throws IOException {
        int exponent = bits >> 10 & 31;
        check(exponent < 31);
        float size = Math.scalb((float) ((bits & 1023) + (exponent == 0 ? 0 : 1024)), Math.max(exponent, 1) - 25);
        return (bits & 0x8000) == 0 ? size : -size;
    }

    private long readLengthOf(int kind) throws IOException {
        int first = readByte();
        check(first >> 5 == kind);
        return readArgument(first);
    }

    private long readArgument(int first) throws IOException {
        int form = first & 31;
        check(form < 28);
        return form < 24 ? form : readBigEndian(1 << (form - 24));
    }

    private long readBigEndian(int byteCount) throws IOException {
        long number = 0;
        for (int index = 0; index < byteCount; index++) {
            number = number << 8 | readByte();
        }
        return number;
    }

    private int readByte() throws IOException {
        int next = in.read();
        check(next >= 0);
        return next;
    }

    private void check(boolean fits) throws IOException {
        if (!fits) {
            throw JsonDocument.misfit(json);
        }
    }
}
