package io.rdbkit.reader.decode;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.RdbReader;
import io.rdbkit.reader.ValueType;
import java.io.IOException;

/** Collections that are a count followed by rows of plain fields. */
public final class RowDecoder extends Elements {
    private static final long DRAGONFLY_EPOCH_SECONDS = 1675209600;
    private static final int NAN_SCORE = 253;
    private static final int MAX_SMALL_ARRAY_STRING = 7;

    private final byte[] scoreBytes = new byte[NAN_SCORE];
    private final RdbString scratch = new RdbString();
    private final boolean hasDistinctMembers;
    private long declaredCount;
    private long rowsLeft;
    private long pathsLeft;
    private long scoreOffset;
    private long indexOffset;

    RowDecoder(StoredType type, Templates templates) {
        super(type, templates);
        hasDistinctMembers = type.type() != ValueType.LIST && layout.shape() == Shape.ROWS && !layout.usesTemplate();
    }

    @Override
    public void begin(RdbInput in) throws IOException {
        beginLead(in);
        pathsLeft = 0;
        rowsLeft = 0;
        if (layout.lead() == Layout.Lead.TEMPLATE_ID) {
            long start = in.offset();
            templateFields = templates.fields(in.readLength("template's number"), in, start);
        }
        if (layout.shape() == Shape.PATHS) {
            pathsLeft = in.readCount("path count");
        } else {
            rowsLeft = layout.usesTemplate() ? templateFields.size() : in.readCount("element count");
        }
        declaredCount = rowsLeft + pathsLeft;
        if (layout.shape() == Shape.ARRAY) {
            readInsertIndex(in);
        }
    }

    /** How many elements the value claims to have. A path hash counts its paths. */
    public long declaredCount() {
        return declaredCount;
    }

    /** Where the current element of an array starts in the file. */
    public long indexOffset() {
        return indexOffset;
    }

    private void readInsertIndex(RdbInput in) throws IOException {
        long start = in.offset();
        long flag = in.readLength("flag for an insert position");
        if (flag != 0 && flag != 1) {
            throw in.damage(start, "0 or 1 for whether the array has an insert position", Long.toUnsignedString(flag));
        }
        insertIndex = flag == 1 ? in.readLength("insert position") : -1;
    }

    @Override
    public boolean next() throws IOException {
        RdbInput in = in();
        if (rowsLeft == 0 && !nextPath(in)) {
            return false;
        }
        refuseZeros(in);
        rowsLeft--;
        if (layout.usesTemplate()) {
            takeTemplateField();
        }
        for (RowField column : columns) {
            read(column, in);
        }
        return true;
    }

    private void refuseZeros(RdbInput in) throws IOException {
        if (hasDistinctMembers && in.refusesZeros && rowsLeft > 1) {
            ZeroBlocks.refuseAtRow(in);
        }
    }

    private boolean nextPath(RdbInput in) throws IOException {
        if (pathsLeft == 0) {
            return false;
        }
        pathsLeft--;
        path.readElement(in, "path");
        long start = in.offset();
        rowsLeft = in.readCount("field count");
        if (rowsLeft == 0) {
            throw in.damage(start, "a path with at least one field", "none");
        }
        return true;
    }

    @Override
    public void skipRest() throws IOException {
        RdbInput in = in();
        do {
            for (; rowsLeft > 0; rowsLeft--) {
                refuseZeros(in);
                for (RowField column : columns) {
                    if (column.part == RowField.Part.MEMBER || column == RowField.VALUE) {
                        in.skipString(column.label);
                    } else if (column == RowField.TAGGED_VALUE) {
                        readTaggedValue(in, true);
                    } else {
                        read(column, in);
                    }
                }
            }
        } while (nextPath(in));
    }

    private void read(RowField column, RdbInput in) throws IOException {
        switch (column) {
            case MEMBER, FIELD -> member.readElement(in, column.label);
            case VALUE -> value.readElement(in, column.label);
            case TEXT_SCORE -> {
                readTextScore(in);
                if (refusesNaN && (!scoreIsText || Scores.mayHoldNaN(scoreText))) {
                    checkScore();
                }
            }
            case BINARY_SCORE -> {
                score = Double.longBitsToDouble(in.readLongLe(column.label));
                if (refusesNaN && Double.isNaN(score)) {
                    throw in.damage(in.offset() - Long.BYTES, "a number for the score", "NaN");
                }
            }
            case EXPIRY_OR_ZERO, RELATIVE_EXPIRY -> {
                long stored = in.readCount(column.label);
                long base = column == RowField.RELATIVE_EXPIRY ? earliestExpiry - 1 : 0;
                expiresAtMillis = stored == 0 ? RdbReader.NO_EXPIRY : base + stored;
            }
            case BINARY_EXPIRY -> expiresAtMillis = in.readLongLe(column.label);
            case DRAGONFLY_EXPIRY -> readDragonflyExpiry(in);
            case INDEX -> readIndex(in);
            case TAGGED_VALUE -> readTaggedValue(in, false);
        }
    }

    private void readTextScore(RdbInput in) throws IOException {
        scoreOffset = in.offset();
        int length = in.readByte("score's length");
        scoreIsText = length < NAN_SCORE;
        if (!scoreIsText) {
            score = length == NAN_SCORE
                    ? Double.NaN
                    : length == 254 ? Double.POSITIVE_INFINITY : Double.NEGATIVE_INFINITY;
            return;
        }
        in.require(length, "score");
        System.arraycopy(in.array, in.position, scoreBytes, 0, length);
        in.position += length;
        scoreText.set(scoreBytes, 0, length);
        if (in.tracer != null) {
            in.tracer.text("score", scoreText.copyFromMemory(), scoreOffset + 1);
        }
    }

    @Override
    RdbException badScore(String found) {
        return in().damage(scoreOffset, "a number for the score", found);
    }

    private void readDragonflyExpiry(RdbInput in) throws IOException {
        scratch.readHeld(in, RowField.DRAGONFLY_EXPIRY.label);
        long seconds = scratch.parseInteger("seconds for the member's expiry");
        if (seconds < -1 || seconds > 0xFFFFFFFFL) {
            throw in.damage(
                    scratch.fileOffset(), "-1 or 32 bits of seconds for the member's expiry", Long.toString(seconds));
        }
        expiresAtMillis = seconds == -1 ? RdbReader.NO_EXPIRY : (DRAGONFLY_EPOCH_SECONDS + seconds) * 1000;
    }

    private void readIndex(RdbInput in) throws IOException {
        indexOffset = in.offset();
        index = in.readLength(RowField.INDEX.label);
        if (index == -1) {
            throw in.damage(indexOffset, "an array index under 2^64 - 1", Long.toUnsignedString(index));
        }
    }

    private void readTaggedValue(RdbInput in, boolean skip) throws IOException {
        long start = in.offset();
        long tag = in.readLength("value's tag");
        if (tag == 0 && skip) {
            in.skipString("value");
        } else if (tag == 0 || tag == 3) {
            value.readElement(in, "value");
            if (tag == 3 && value.length() > MAX_SMALL_ARRAY_STRING) {
                throw in.damage(start, "a small string of at most 7 bytes", value.length() + " bytes");
            }
        } else if (tag == 1) {
            value.set(in.readLongLe("integer value"));
        } else if (tag == 2) {
            double number = Double.longBitsToDouble(in.readLongLe("floating-point value"));
            if (!skip) {
                byte[] text = Scores.formatArrayElement(number).getBytes(US_ASCII);
                value.set(text, 0, text.length);
            }
        } else {
            throw in.damage(start, "an array value's tag from 0 to 3", Long.toUnsignedString(tag));
        }
    }
}
