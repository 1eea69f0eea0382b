package io.rdbkit.inspector.text.show;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import io.rdbkit.converter.report.Labels;
import io.rdbkit.encodings.internal.GeoHash;
import io.rdbkit.encodings.internal.HyperLogLog;
import io.rdbkit.reader.UsageException;
import io.rdbkit.reader.ValueType;
import io.rdbkit.reader.buffer.Spool;
import io.rdbkit.reader.decode.Elements;
import io.rdbkit.reader.decode.RdbString;
import io.rdbkit.reader.decode.RecordDecoder;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.OutputStream;
import org.apache.commons.compress.compressors.gzip.GzipCompressorInputStream;
import org.apache.commons.io.output.CloseShieldOutputStream;

/** What a key's bytes stand for. It is claimed only where every byte fits, and otherwise the kind is {@link Kind#NONE}. */
final class Meaning implements Closeable {
    /** More than this is better piped through {@code gunzip}, and may be a bomb. */
    private static final long MAX_EXPANDED_BYTES = 64 << 20;

    /** A position on the eastern or northern edge of the map is one cell past the grid, so each axis has one more bit. */
    private static final long GEOHASH_LIMIT = 1L << (2 * (GeoHash.AXIS_BITS + 1));

    enum Kind {
        NONE,
        HYPERLOGLOG,
        GZIP,
        JSON,
        POSITIONS
    }

    Kind kind = Kind.NONE;

    /** A HyperLogLog's estimate. */
    long count;

    /** What gzip expands to, or a JSON document's text. */
    final Spool content = new Spool();

    private Meaning() {}

    /** The key's value must be held, and is left unread. */
    static Meaning of(RecordDecoder key, boolean wantsPositions) throws IOException {
        Meaning meaning = new Meaning();
        if (wantsPositions) {
            checkPositions(key);
            meaning.kind = Kind.POSITIONS;
        } else if (key.type() == ValueType.STRING) {
            meaning.readString(key.value().string());
        } else if (key.type() == ValueType.JSON) {
            key.value().openString().transferTo(meaning.content);
            meaning.kind = Kind.JSON;
        } else if (key.type() == ValueType.MODULE
                && JsonDocument.read(key.module(), key.value().moduleFields(), meaning.content)) {
            meaning.kind = Kind.JSON;
        }
        key.value().rewind();
        return meaning;
    }

    private static void checkPositions(RecordDecoder key) throws IOException {
        boolean fits = key.type() == ValueType.SORTED_SET;
        for (Elements members = fits ? key.elements() : null;
                fits && requireNonNull(members).next(); ) {
            fits = members.score() >= 0
                    && members.score() < GEOHASH_LIMIT
                    && members.score() == Math.rint(members.score());
        }
        if (!fits) {
            throw new UsageException(
                    key.key().toBytes().quoted() + " is not a sorted set that GEOADD made. Leave out --geo.");
        }
    }

    private void readString(RdbString string) throws IOException {
        count = string.isInMemory() ? HyperLogLog.count(string.array(), string.offset(), (int) string.length()) : -1;
        if (count >= 0) {
            kind = Kind.HYPERLOGLOG;
        } else if (expandsWhole(string)) {
            kind = Kind.GZIP;
        }
    }

    /** The JDK's reader would pass over bytes after the gzip data in silence. */
    private boolean expandsWhole(RdbString string) throws IOException {
        byte[] start = string.open().readNBytes(2);
        if (!GzipCompressorInputStream.matches(start, start.length)) {
            return false;
        }
        byte[] block = new byte[8192];
        InputStream stored = string.open();
        try (InputStream in = GzipCompressorInputStream.builder()
                .setInputStream(stored)
                .setDecompressConcatenated(true)
                .get()) {
            for (int length; content.length() <= MAX_EXPANDED_BYTES && (length = in.read(block)) >= 0; ) {
                content.write(block, 0, length);
            }
            return content.length() <= MAX_EXPANDED_BYTES;
        } catch (IOException notGzip) {
            return false;
        }
    }

    /** Writes an object, or null. The key's value is left unread. */
    void writeJson(RecordDecoder key, OutputStream out) throws IOException {
        try (JsonGenerator json = new JsonFactory().createGenerator(CloseShieldOutputStream.wrap(out))) {
            if (kind == Kind.NONE) {
                json.writeNull();
                return;
            }
            json.writeStartObject();
            json.writeStringField("kind", Labels.of(kind));
            switch (kind) {
                case HYPERLOGLOG -> json.writeNumberField("count", count);
                case GZIP -> {
                    json.writeFieldName("base64");
                    json.writeBinary(content.open(), -1);
                }
                case JSON -> {
                    json.writeFieldName("text");
                    json.writeString(new InputStreamReader(content.open(), UTF_8), -1);
                }
                default -> writePositions(key, json);
            }
            json.writeEndObject();
        }
    }

    private static void writePositions(RecordDecoder key, JsonGenerator json) throws IOException {
        json.writeArrayFieldStart("positions");
        for (Elements members = key.elements(); members.next(); ) {
            json.writeStartObject();
            json.writeStringField("member", members.member().toBytes().toString());
            json.writeNumberField("longitude", GeoHash.longitude((long) members.score()));
            json.writeNumberField("latitude", GeoHash.latitude((long) members.score()));
            json.writeEndObject();
        }
        json.writeEndArray();
        key.value().rewind();
    }

    @Override
    public void close() throws IOException {
        content.close();
    }
}
