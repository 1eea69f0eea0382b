package io.rdbkit.inspector.text.imports;

import com.fasterxml.jackson.core.Base64Variant;
import com.fasterxml.jackson.core.Base64Variants;
import com.fasterxml.jackson.core.JsonToken;
import io.rdbkit.converter.encode.SpooledBytes;
import io.rdbkit.inspector.text.jsonl.Field;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.RdbException;
import java.io.IOException;

/** One string of any length after another, read from text, from Base64 or from parts. */
final class ByteString extends SpooledBytes {
    private static final Base64Variant BASE64 = Base64Variants.MIME_NO_LINEFEEDS.withPaddingAllowed();
    private static final int SHOWN_BYTES = 100;

    private final Utf8Writer text = new Utf8Writer(spool());

    ByteString read(JsonInput in) throws IOException {
        reset();
        append(in, true);
        return this;
    }

    /** Takes an object's name. */
    void set(String name, JsonInput in) throws IOException {
        reset();
        text.write(name);
        endText(in);
    }

    /** Reads the current field of an object that stands for bytes. */
    void read(Field form, JsonInput in) throws IOException {
        reset();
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
            in.parser.readBinaryValue(BASE64, spool());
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

    /** Enough of it to be recognised in a message. */
    byte[] start() throws IOException {
        return open().readNBytes(SHOWN_BYTES);
    }
}
