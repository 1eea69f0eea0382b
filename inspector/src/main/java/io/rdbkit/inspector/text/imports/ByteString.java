package io.rdbkit.inspector.text.imports;

import com.fasterxml.jackson.core.JsonToken;
import io.rdbkit.converter.encode.SpooledBytes;
import io.rdbkit.inspector.text.jsonl.Field;
import java.io.IOException;

/** One string of any length after another, read from text, from Base64 or from parts. */
final class ByteString extends SpooledBytes {
    private static final int SHOWN_BYTES = 100;

    ByteString read(JsonInput in) throws IOException {
        if (isText(in)) {
            in.readText(this);
        } else {
            reset();
            appendObject(in, true);
        }
        return this;
    }

    /** Reads the current field of an object that stands for bytes. */
    void read(Field form, JsonInput in) throws IOException {
        reset();
        append(form, in);
    }

    private static boolean isText(JsonInput in) {
        return in.token == JsonToken.VALUE_STRING || in.token.isNumeric();
    }

    private void appendObject(JsonInput in, boolean mayHaveParts) throws IOException {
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
        if (form == Field.BASE64) {
            in.expect(JsonToken.VALUE_STRING, "a string of Base64");
            in.readBase64(spool());
            return;
        }
        for (in.expectArray("an array of parts"); in.nextItem(); ) {
            if (isText(in)) {
                in.textBytes().writeTo(spool());
            } else {
                appendObject(in, false);
            }
        }
    }

    /** Enough of it to be recognised in a message. */
    byte[] start() throws IOException {
        return open().readNBytes(SHOWN_BYTES);
    }
}
