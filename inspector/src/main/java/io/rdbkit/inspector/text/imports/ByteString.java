package io.rdbkit.inspector.text.imports;

import com.fasterxml.jackson.core.Base64Variant;
import com.fasterxml.jackson.core.Base64Variants;
import com.fasterxml.jackson.core.JsonToken;
import io.rdbkit.converter.encode.RdbOutput;
import io.rdbkit.converter.spill.KeyedHash;
import io.rdbkit.encodings.internal.EntryWriter;
import io.rdbkit.inspector.text.jsonl.Field;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.buffer.Spool;
import java.io.IOException;
import java.util.Arrays;

/** One string of any length after another, read from text, from Base64 or from parts. */
final class ByteString {
    private static final Base64Variant BASE64 = Base64Variants.MIME_NO_LINEFEEDS.withPaddingAllowed();
    private static final int SHOWN_BYTES = 100;

    final Spool spool;
    private final Utf8Writer text;

    ByteString(Spool spool) {
        this.spool = spool;
        text = new Utf8Writer(spool);
    }

    void read(JsonInput in) throws IOException {
        spool.close();
        append(in, true);
    }

    /** Takes an object's name. */
    void set(String name, JsonInput in) throws IOException {
        spool.close();
        text.write(name);
        endText(in);
    }

    /** Reads the current field of an object that stands for bytes. */
    void read(Field form, JsonInput in) throws IOException {
        spool.close();
        append(form, in);
    }

    private void append(JsonInput in, boolean mayHaveParts) throws IOException {
        JsonToken token = in.parser.currentToken();
        if (token == JsonToken.VALUE_STRING || token.isNumeric()) {
            in.parser.getText(text);
            endText(in);
            return;
        }
        in.expect(JsonToken.START_OBJECT, "a string, or an object with the field base64");
        Fields fields = mayHaveParts ? new Fields(in, Field.BASE64, Field.PARTS) : new Fields(in, Field.BASE64);
        Field form = fields.next();
        if (form == null) {
            throw in.error("an object with the field base64", "none");
        }
        append(form, in);
        expectEnd(fields, in);
    }

    static void expectEnd(Fields fields, JsonInput in) throws IOException {
        if (fields.next() != null) {
            throw in.error("base64 or parts as an object's only field", "another");
        }
    }

    private void append(Field form, JsonInput in) throws IOException {
        if (form == Field.PARTS) {
            in.expectArray("an array of parts");
            while (in.nextItem()) {
                append(in, false);
            }
            return;
        }
        in.expect(JsonToken.VALUE_STRING, "a string of Base64");
        try {
            in.parser.readBinaryValue(BASE64, spool);
        } catch (IllegalArgumentException e) {
            throw in.error("Base64", "other text (" + Bytes.of(String.valueOf(e.getMessage())) + ")");
        }
    }

    private void endText(JsonInput in) throws RdbException {
        if (!text.end()) {
            throw in.error("Unicode text", "half of a surrogate pair")
                    .advise("Write bytes that are not UTF-8 as {\"base64\":\"...\"}.");
        }
    }

    long length() {
        return spool.length();
    }

    void writeTo(RdbOutput out) throws IOException {
        if (spool.isInMemory()) {
            out.writeString(spool.array(), 0, spool.size());
        } else {
            out.writeLength(spool.length());
            spool.writeTo(out.buffer());
        }
    }

    void addTo(KeyedHash hash) throws IOException {
        if (spool.isInMemory()) {
            hash.add(spool.array(), 0, spool.size());
        } else {
            hash.add(spool.open(), spool.length());
        }
    }

    /** A copy, for what a server keeps in one piece of at most a gibibyte. */
    byte[] toArray(JsonInput in) throws IOException {
        if (length() >= EntryWriter.MAX_BYTE_COUNT) {
            throw in.error(RdbException.Kind.LIMIT, "under 1 GiB", length() + " bytes");
        }
        byte[] copy = new byte[(int) length()];
        spool.open().readNBytes(copy, 0, copy.length);
        return copy;
    }

    /** Enough of it to be recognised in a message. */
    byte[] start() throws IOException {
        return spool.isInMemory()
                ? Arrays.copyOf(spool.array(), Math.min(spool.size(), SHOWN_BYTES))
                : spool.open().readNBytes(SHOWN_BYTES);
    }
}
