package io.rdbkit.inspector.text.jsonl;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.rdbkit.converter.LossKind;
import io.rdbkit.converter.report.Note;
import io.rdbkit.inspector.text.export.Findings;
import io.rdbkit.inspector.text.export.Outlet;
import io.rdbkit.inspector.text.export.RecordWriter;
import io.rdbkit.reader.KeyHeader;
import io.rdbkit.reader.buffer.OutputBuffer;
import io.rdbkit.reader.decode.Elements;
import io.rdbkit.reader.decode.FileHeader;
import io.rdbkit.reader.decode.KeyPrefix;
import io.rdbkit.reader.decode.RdbString;
import io.rdbkit.reader.decode.RecordDecoder;
import io.rdbkit.reader.decode.StoredType;
import io.rdbkit.reader.decode.ValueReader;
import java.io.IOException;
import java.util.Locale;
import java.util.Map;

/** A line of JSON for each key, and for each other record that holds data. */
public final class JsonlWriter implements RecordWriter {
    private final OutputBuffer buffer;
    private final JsonOutput json;
    private final Findings findings;
    private final CollectionJson collections;
    private final StreamJson streams;

    public JsonlWriter(Outlet outlet, Findings findings) {
        this.findings = findings;
        buffer = new OutputBuffer(outlet, BUFFER_LIMIT);
        json = new JsonOutput(buffer);
        collections = new CollectionJson(json);
        streams = new StreamJson(json);
    }

    @Override
    public void writeStart(FileHeader header) throws IOException {
        beginLine(Jsonl.HEADER).name(Field.FORMAT).word(Jsonl.FORMAT);
        json.name(Field.VERSION).integer(Jsonl.VERSION);
        json.name(Field.RDB_VERSION).integer(header.version());
        json.name(Field.DIALECT).word(header.dialect().name().toLowerCase(Locale.ROOT));
        json.name(Field.AUX).open('{');
        for (Map.Entry<String, String> aux : header.aux().entrySet()) {
            if (FileHeader.DESCRIPTIVE_AUX.contains(aux.getKey())) {
                json.name(aux.getKey());
                writeBytes(aux.getValue().getBytes(ISO_8859_1));
            }
        }
        json.close('}').endLine();
    }

    @Override
    public boolean writeKey(RecordDecoder in) throws IOException {
        switch (in.type()) {
            case STRING, JSON -> {
                beginKey(in).name(Field.VALUE);
                writeString(in.value());
            }
            case LIST, SET, SORTED_SET, HASH, ARRAY, PATH_HASH -> {
                boolean mayExpire = in.value().mayHaveElementExpiries();
                Elements elements = in.elements();
                if (!findings.hasFirst(elements)) {
                    return false;
                }
                beginKey(in).name(Field.VALUE);
                collections.write(in.type(), elements, mayExpire);
            }
            case STREAM -> {
                beginKey(in).name(Field.VALUE);
                findings.tally().note(Note.WRONG_STREAM_LENGTHS, streams.write(in.value().stream()) ? 0 : 1);
            }
            case MODULE -> {
                beginKey(in);
                writeModuleValue(in);
            }
            default -> {
                beginKey(in);
                if (in.storedType() != StoredType.formsOf(in.type()).get(0)) {
                    json.name(Field.RDB_TYPE).integer(in.storedType().code());
                }
                writeOpaqueValue(in);
            }
        }
        json.endLine();
        return true;
    }

    private JsonOutput beginKey(RecordDecoder in) throws IOException {
        json.open('{').name(Field.DB).integer(in.database());
        json.name(Field.KEY).bytes(in.key());
        json.name(Field.TYPE).word(in.type().label());
        KeyPrefix prefix = in.prefix();
        if (prefix.expiresAtMillis() != KeyHeader.NO_EXPIRY) {
            json.name(Field.EXPIRES_AT_MS).integer(prefix.expiresAtMillis());
        }
        if (!prefix.isPlain()) {
            writeRarePrefix(prefix);
        }
        return json;
    }

    private void writeRarePrefix(KeyPrefix prefix) throws IOException {
        if (prefix.idleSeconds() >= 0) {
            json.name(Field.IDLE_SECONDS).integer(prefix.idleSeconds());
        }
        if (prefix.frequency() >= 0) {
            json.name(Field.FREQUENCY).integer(prefix.frequency());
        }
        if (prefix.memcachedFlags() != 0) {
            json.name(Field.MEMCACHED_FLAGS).integer(Integer.toUnsignedLong(prefix.memcachedFlags()));
        }
        if (!prefix.metadata().isEmpty()) {
            json.name(Field.METADATA).open('[');
            for (KeyPrefix.Metadata metadata : prefix.metadata()) {
                json.open('{').name(Field.NAME).word(metadata.name());
                json.name(Field.CLASS).integer(Integer.toUnsignedLong(metadata.classSpec()));
                json.name(Field.VALUE);
                writeBytes(metadata.stored().toByteArray());
                json.close('}');
            }
            json.close(']');
        }
        findings.tally().note(Note.VENDOR_HINTS, prefix.hasVendorHint() ? 1 : 0);
    }

    @Override
    public void writeOther(RecordDecoder in) throws IOException {
        switch (in.kind()) {
            case AUX -> writeAux(in.auxName(), in.auxValue());
            case FUNCTION -> {
                beginLine(Jsonl.FUNCTION).name(Field.VALUE).bytes(in.functionCode());
                json.endLine();
            }
            case MODULE_AUX -> {
                beginLine(Jsonl.MODULE_AUX);
                writeModuleValue(in);
                json.endLine();
            }
            case SLOT_IMPORT -> {
                beginLine(Jsonl.SLOT_IMPORT);
                writeOpaqueValue(in);
                json.endLine();
            }
            // The reader could not join it to its key, whose line has been written.
            case MEMBER_EXPIRY ->
                findings.losses().add(LossKind.MEMBER_EXPIRIES, in.record().value());
            case KEY, SELECT_DATABASE, RESIZE_HINT, SLOT_HINT, HASH_TEMPLATE -> {}
        }
    }

    private void writeAux(RdbString name, RdbString value) throws IOException {
        String shownName = name.copyFromMemory().abbreviate(40);
        // Valkey writes its slot hints as aux fields.
        if (!FileHeader.DESCRIPTIVE_AUX.contains(shownName) && !shownName.equals("slot-info")) {
            beginLine(Jsonl.AUX).name(Field.NAME).bytes(name);
            json.name(Field.VALUE).bytes(value);
            json.endLine();
        }
    }

    private JsonOutput beginLine(String type) throws IOException {
        json.open('{').name(Field.TYPE).word(type);
        return json;
    }

    private void writeString(ValueReader value) throws IOException {
        if (value.peekStringLength() <= Jsonl.MAX_PART_BYTES) {
            json.bytes(value.string());
        } else {
            PartsOutput parts = json.beginBytes();
            value.openString().transferTo(parts);
            parts.end();
        }
    }

    private void writeModuleValue(RecordDecoder in) throws IOException {
        json.name(Field.MODULE).word(in.module().name());
        json.name(Field.MODULE_VERSION).integer(in.module().version());
        writeOpaqueValue(in);
    }

    private void writeOpaqueValue(RecordDecoder in) throws IOException {
        PartsOutput parts = json.name(Field.VALUE).beginBytes();
        in.copyValueTo(parts);
        parts.end();
    }

    private void writeBytes(byte[] bytes) throws IOException {
        PartsOutput parts = json.beginBytes();
        parts.write(bytes);
        parts.end();
    }

    @Override
    public void writeFailure(boolean isInLine) throws IOException {
        buffer.setSize(0);
        if (isInLine) {
            buffer.write('\n');
        }
        beginLine(Jsonl.EXPORT_FAILED).endLine();
        buffer.flush();
    }

    @Override
    public void flush() throws IOException {
        buffer.flush();
    }
}
