package io.rdbkit.inspector.text.show;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerationException;
import com.fasterxml.jackson.core.JsonGenerator;
import io.rdbkit.reader.ModuleCursor;
import io.rdbkit.reader.ModuleType;
import io.rdbkit.reader.decode.ModuleDecoder;
import io.rdbkit.reader.decode.RdbString;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Arrays;
import org.apache.commons.io.output.CloseShieldOutputStream;

/**
 * The text of a RedisJSON document, in each version of the module's type.
 *
 * <pre>
 * 0     a tree: each node is an integer for its kind, then its value, or its count and its children
 * 2, 3  one string of JSON text; version 2 adds what a search index needed
 * 4     one string of CBOR
 * </pre>
 */
final class JsonDocument {
    private static final String MODULE_TYPE = "ReJSON-RL";

    private static final int NULL = 1;
    private static final int STRING = 2;
    private static final int DOUBLE = 4;
    private static final int INTEGER = 8;
    private static final int BOOLEAN = 16;
    private static final int OBJECT = 32;
    private static final int ARRAY = 64;
    private static final int MEMBER = 128;

    private JsonDocument() {}

    /** Writes the text, and says whether the value was such a document. If it was not, the output is of no use. */
    static boolean read(ModuleType type, ModuleDecoder fields, OutputStream out) throws IOException {
        if (!type.name().equals(MODULE_TYPE)) {
            return false;
        }
        // The generator refuses to nest more than 1,000 deep, which bounds the recursion here.
        try (JsonGenerator json = new JsonFactory().createGenerator(CloseShieldOutputStream.wrap(out))) {
            switch (type.version()) {
                case 0 -> writeNode(fields, json);
                case 2, 3 ->
                    next(fields, ModuleCursor.Kind.STRING, json).string().writeTo(out);
                case 4 ->
                    new Cbor(
                                    next(fields, ModuleCursor.Kind.STRING, json)
                                            .string()
                                            .open(),
                                    json)
                            .writeDocument();
                default -> throw misfit(json);
            }
            return type.version() == 2 || !fields.next();
        } catch (JacksonException misfit) {
            return false;
        }
    }

    private static void writeNode(ModuleDecoder fields, JsonGenerator json) throws IOException {
        long kind = nextInteger(fields, json);
        switch (kind == (int) kind ? (int) kind : 0) {
            case NULL -> json.writeNull();
            case STRING -> json.writeString(nextText(fields, json));
            case DOUBLE ->
                json.writeNumber(next(fields, ModuleCursor.Kind.DOUBLE, json).floatingPoint());
            case INTEGER -> json.writeNumber(nextInteger(fields, json));
            case BOOLEAN -> json.writeBoolean(nextText(fields, json).startsWith("1"));
            case ARRAY -> {
                json.writeStartArray();
                for (long left = nextInteger(fields, json); left != 0; left--) {
                    writeNode(fields, json);
                }
                json.writeEndArray();
            }
            case OBJECT -> {
                json.writeStartObject();
                for (long left = nextInteger(fields, json); left != 0; left--) {
                    if (nextInteger(fields, json) != MEMBER) {
                        throw misfit(json);
                    }
                    json.writeFieldName(nextText(fields, json));
                    writeNode(fields, json);
                }
                json.writeEndObject();
            }
            default -> throw misfit(json);
        }
    }

    private static long nextInteger(ModuleDecoder fields, JsonGenerator json) throws IOException {
        return next(fields, ModuleCursor.Kind.INTEGER, json).integer();
    }

    private static String nextText(ModuleDecoder fields, JsonGenerator json) throws IOException {
        RdbString string = next(fields, ModuleCursor.Kind.STRING, json).string();
        return readText(string.open(), string.length(), json);
    }

    /** Reads a string of the document, which is held whole and must be UTF-8. */
    static String readText(InputStream in, long length, JsonGenerator json) throws IOException {
        if (length < 0 || length > Runtime.getRuntime().maxMemory() / 16 || length > Integer.MAX_VALUE / 4) {
            throw misfit(json);
        }
        byte[] bytes = in.readNBytes((int) length);
        String text = new String(bytes, UTF_8);
        if (bytes.length < length || !Arrays.equals(text.getBytes(UTF_8), bytes)) {
            throw misfit(json);
        }
        return text;
    }

    private static ModuleDecoder next(ModuleDecoder fields, ModuleCursor.Kind kind, JsonGenerator json)
            throws IOException {
        if (!fields.next() || fields.kind() != kind) {
            throw misfit(json);
        }
        return fields;
    }

    static JsonGenerationException misfit(JsonGenerator json) {
        return new JsonGenerationException("the value is not laid out as a document", json);
    }
}
