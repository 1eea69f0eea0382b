package io.rdbkit.converter.rewrite;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.rdbkit.converter.encode.RdbOutput;
import io.rdbkit.reader.ValueType;
import io.rdbkit.reader.decode.Elements;
import io.rdbkit.reader.decode.Scores;
import io.rdbkit.reader.decode.StoredType;
import java.io.IOException;

/** Writes a set, sorted set or hash in the unpacked form that every server loads, at any size. */
final class PlainRows {
    private final KeyWriter key;
    private final StoredType sortedSet;

    PlainRows(KeyWriter key) {
        this.key = key;
        sortedSet = key.abilities.firstOf(StoredType.ZSET, StoredType.ZSET_TEXT);
    }

    StoredType typeFor(ValueType type) {
        return type == ValueType.SET ? StoredType.SET : type == ValueType.HASH ? StoredType.HASH : sortedSet;
    }

    void write(ValueType type, long count, Elements elements) throws IOException {
        RdbOutput out = key.begin(typeFor(type));
        out.writeLength(count);
        while (elements.next()) {
            writeRow(type, elements, out);
        }
    }

    void writeRow(ValueType type, Elements element, RdbOutput out) throws IOException {
        out.writeString(element.member());
        if (type == ValueType.HASH) {
            out.writeString(element.value());
        } else if (type == ValueType.SORTED_SET) {
            writeScore(element.score(), out);
        }
    }

    private void writeScore(double score, RdbOutput out) throws IOException {
        if (sortedSet == StoredType.ZSET) {
            out.writeLongLe(Double.doubleToRawLongBits(score));
        } else if (Double.isFinite(score)) {
            byte[] text = Scores.format(score).getBytes(US_ASCII);
            out.writeByte(text.length);
            out.buffer().write(text);
        } else {
            out.writeByte(Double.isNaN(score) ? 253 : score > 0 ? 254 : 255);
        }
    }
}
