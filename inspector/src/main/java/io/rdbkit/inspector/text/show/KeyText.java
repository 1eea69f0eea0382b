package io.rdbkit.inspector.text.show;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.rdbkit.encodings.internal.GeoHash;
import io.rdbkit.reader.ByteView;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.KeyHeader;
import io.rdbkit.reader.StreamId;
import io.rdbkit.reader.ValueType;
import io.rdbkit.reader.decode.Elements;
import io.rdbkit.reader.decode.ModuleDecoder;
import io.rdbkit.reader.decode.RecordDecoder;
import io.rdbkit.reader.decode.Scores;
import io.rdbkit.reader.decode.StreamDecoder;
import io.rdbkit.reader.decode.StreamField;
import io.rdbkit.reader.decode.StreamNode;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PushbackInputStream;
import java.time.Instant;
import java.util.EnumSet;
import java.util.Locale;
import java.util.Set;
import java.util.function.UnaryOperator;

/** Writes a key for a person: a line that describes it, then a line for each element. Nothing is cut short. */
final class KeyText {
    private static final int BLOCK_BYTES = 64 * 1024;

    /** Each of these starts a line, which the stream's next fields continue. */
    private static final Set<StreamField> STARTS_LINE = EnumSet.of(
            StreamField.LENGTH,
            StreamField.GROUP_NAME,
            StreamField.PENDING_ID,
            StreamField.CONSUMER_NAME,
            StreamField.OWNED_ID,
            StreamField.RELEASED_ID,
            StreamField.IDEMPOTENCY_WINDOW_SECONDS,
            StreamField.PRODUCER_NAME,
            StreamField.MESSAGE_NAME,
            StreamField.MESSAGES_ADDED);

    private final OutputStream out;
    private final Meaning meaning;

    KeyText(OutputStream out, Meaning meaning) {
        this.out = out;
        this.meaning = meaning;
    }

    static boolean isCollection(ValueType type) {
        return switch (type) {
            case LIST, SET, SORTED_SET, HASH, ARRAY, PATH_HASH -> true;
            default -> false;
        };
    }

    void write(RecordDecoder key) throws IOException {
        text("db " + key.database() + " " + key.type().label() + " ").quoted(key.key());
        text(key.type() == ValueType.MODULE ? " of " + key.module() : "");
        text(" at offset " + key.offset()).expiry(key.expiresAtMillis());
        if (meaning.kind == Meaning.Kind.HYPERLOGLOG) {
            text("\nHyperLogLog of about " + meaning.count + " distinct elements");
        } else if (meaning.kind == Meaning.Kind.GZIP) {
            text("\ngzip of ").quoted(meaning.content.open(), meaning.content.length());
        } else if (meaning.kind == Meaning.Kind.JSON) {
            // A document's own escapes stay as they are, so that it can be pasted.
            text("\n").blocks(meaning.content.open(), block -> block.replace("\\\\", "\\"));
        } else if (key.type() == ValueType.STRING) {
            text("\n").quoted(key.value().string());
        } else if (isCollection(key.type())) {
            writeElements(key.type(), key.value().mayHaveElementExpiries(), key.elements());
        } else if (key.type() == ValueType.STREAM) {
            writeStream(key.value().stream());
        } else if (key.type() == ValueType.MODULE) {
            writeModuleFields(key.value().moduleFields());
        } else {
            key.copyValueTo(meaning.content);
            text("\nstored as ").quoted(meaning.content.open(), meaning.content.length());
        }
        text("\n");
    }

    private void writeElements(ValueType type, boolean mayExpire, Elements elements) throws IOException {
        for (long index = 0; elements.next(); index++) {
            text("\n");
            switch (type) {
                case LIST -> text(index + ": ").quoted(elements.member());
                case ARRAY ->
                    text(Long.toUnsignedString(elements.index()) + ": ").quoted(elements.value());
                case SET -> quoted(elements.member());
                case SORTED_SET -> quoted(elements.member()).text(": " + describeScore(elements.score()));
                case PATH_HASH ->
                    quoted(elements.path())
                            .text(" ")
                            .quoted(elements.member())
                            .text(": ")
                            .quoted(elements.value());
                default -> quoted(elements.member()).text(": ").quoted(elements.value());
            }
            expiry(mayExpire ? elements.expiresAtMillis() : KeyHeader.NO_EXPIRY);
        }
    }

    /** A position is good to about a metre, which six decimals show. */
    private String describeScore(double score) {
        return meaning.kind == Meaning.Kind.POSITIONS
                ? String.format(
                        Locale.ROOT,
                        "longitude %.6f, latitude %.6f",
                        GeoHash.longitude((long) score),
                        GeoHash.latitude((long) score))
                : Scores.format(score);
    }

    private void writeStream(StreamDecoder stream) throws IOException {
        for (StreamField field; (field = stream.next()) != StreamField.END; ) {
            if (field == StreamField.NODE) {
                writeEntries(stream.entries());
            } else if (field != StreamField.NODE_ID && field.wire() != StreamField.Wire.COUNT) {
                text((STARTS_LINE.contains(field) ? "\n" : ", ") + field.label() + ": ");
                switch (field.wire()) {
                    case STRING -> quoted(stream.string());
                    case LENGTH_ID, RAW_ID -> text(stream.id().toString());
                    case TIME ->
                        text(
                                stream.number() < 0
                                        ? "never"
                                        : Instant.ofEpochMilli(stream.number()).toString());
                    default -> text(stream.number() == -1 ? "unknown" : Long.toUnsignedString(stream.number()));
                }
            }
        }
    }

    private void writeEntries(StreamNode node) throws IOException {
        while (node.nextEntry()) {
            text("\n" + new StreamId(node.millis(), node.sequence()) + (node.isDeleted() ? " (deleted)" : ""));
            for (String separator = "  "; node.nextField(); separator = ", ") {
                text(separator).quoted(node.field()).text(": ").quoted(node.value());
            }
        }
    }

    private void writeModuleFields(ModuleDecoder fields) throws IOException {
        for (long index = 0; fields.next(); index++) {
            text("\n" + index + ": ");
            switch (fields.kind()) {
                case INTEGER -> text(Long.toString(fields.integer()));
                case FLOAT -> text(Float.toString((float) fields.floatingPoint()));
                case DOUBLE -> text(Double.toString(fields.floatingPoint()));
                case STRING -> quoted(fields.string());
            }
        }
    }

    private void expiry(long millis) throws IOException {
        text(millis == KeyHeader.NO_EXPIRY ? "" : ", expiring " + Instant.ofEpochMilli(millis));
    }

    private KeyText quoted(ByteView bytes) throws IOException {
        return quoted(bytes.open(), bytes.length());
    }

    private KeyText quoted(InputStream in, long length) throws IOException {
        if (length <= BLOCK_BYTES) {
            return text(Bytes.of(in.readNBytes((int) length)).quoted());
        }
        return text("\"").blocks(in, block -> block.replace("\"", "\\\"")).text("\"");
    }

    private KeyText blocks(InputStream in, UnaryOperator<String> edit) throws IOException {
        PushbackInputStream bytes = new PushbackInputStream(in);
        byte[] block = new byte[BLOCK_BYTES + 3];
        for (int length; (length = bytes.readNBytes(block, 0, BLOCK_BYTES)) > 0; ) {
            // The block takes the rest of a character that it would cut.
            for (int next; length < block.length && (next = bytes.read()) >= 0; block[length++] = (byte) next) {
                if ((next & 0xC0) != 0x80) {
                    bytes.unread(next);
                    break;
                }
            }
            text(edit.apply(Bytes.of(block, 0, length).toString()));
        }
        return this;
    }

    private KeyText text(String text) throws IOException {
        out.write(text.getBytes(UTF_8));
        return this;
    }
}
