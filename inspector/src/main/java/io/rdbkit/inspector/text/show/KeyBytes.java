package io.rdbkit.inspector.text.show;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.rdbkit.reader.ByteView;
import io.rdbkit.reader.StreamId;
import io.rdbkit.reader.ValueType;
import io.rdbkit.reader.decode.Elements;
import io.rdbkit.reader.decode.RecordDecoder;
import io.rdbkit.reader.decode.Scores;
import io.rdbkit.reader.decode.StreamDecoder;
import io.rdbkit.reader.decode.StreamField;
import io.rdbkit.reader.decode.StreamNode;
import java.io.IOException;
import java.io.OutputStream;

/** Writes a value's bytes with nothing escaped, laid out as {@code redis-cli --raw} lays out a reply. */
final class KeyBytes {
    private KeyBytes() {}

    static void write(RecordDecoder key, Meaning meaning, OutputStream out) throws IOException {
        if (meaning.kind == Meaning.Kind.JSON) {
            meaning.content.writeTo(out);
        } else if (key.type() == ValueType.STRING) {
            key.value().openString().transferTo(out);
        } else if (KeyText.isCollection(key.type())) {
            writeElements(key.type(), key.elements(), out);
        } else if (key.type() == ValueType.STREAM) {
            writeEntries(key.value().stream(), out);
        } else {
            key.copyValueTo(out);
        }
    }

    private static void writeElements(ValueType type, Elements elements, OutputStream out) throws IOException {
        while (elements.next()) {
            if (type == ValueType.PATH_HASH) {
                writeLine(elements.path(), out);
            }
            if (elements.hasMember()) {
                writeLine(elements.member(), out);
            } else {
                writeLine(Long.toUnsignedString(elements.index()), out);
            }
            if (elements.hasValue()) {
                writeLine(elements.value(), out);
            } else if (elements.hasScore()) {
                writeLine(Scores.format(elements.score()), out);
            }
        }
    }

    private static void writeEntries(StreamDecoder stream, OutputStream out) throws IOException {
        for (StreamField field; (field = stream.next()) != StreamField.LENGTH; ) {
            for (StreamNode node = field == StreamField.NODE ? stream.entries() : null;
                    node != null && node.nextEntry(); ) {
                if (!node.isDeleted()) {
                    writeLine(new StreamId(node.millis(), node.sequence()).toString(), out);
                    while (node.nextField()) {
                        writeLine(node.field(), out);
                        writeLine(node.value(), out);
                    }
                }
            }
        }
    }

    private static void writeLine(ByteView bytes, OutputStream out) throws IOException {
        bytes.writeTo(out);
        out.write('\n');
    }

    private static void writeLine(String text, OutputStream out) throws IOException {
        out.write((text + "\n").getBytes(US_ASCII));
    }
}
