package io.rdbkit.converter.encode;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadConstraints;
import io.rdbkit.converter.spill.KeyedHash;
import io.rdbkit.encodings.internal.EntryWriter;
import io.rdbkit.reader.ByteView;
import io.rdbkit.reader.KeyHeader;
import io.rdbkit.reader.StreamId;
import io.rdbkit.reader.ValueType;
import io.rdbkit.reader.decode.RdbString;
import io.rdbkit.reader.decode.StreamField;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Refuses the values that a server would refuse or misread, for sources that no server wrote. After a refusal it can
 * only be closed.
 */
public final class CheckedSink extends ForwardingSink implements Closeable {
    private static final int MEMBER_MEMORY_BYTES = 2 << 20;
    private static final int NAME_MEMORY_BYTES = 256 * 1024;
    private static final JsonFactory JSON = JsonFactory.builder()
            .streamReadConstraints(StreamReadConstraints.builder()
                    .maxNameLength(Integer.MAX_VALUE)
                    .build())
            .disable(JsonFactory.Feature.CANONICALIZE_FIELD_NAMES)
            .build();

    private final Objection objection;
    private final KeyedHash hash;
    private final Map<String, DistinctNames> namesByNoun = new HashMap<>();
    private final DistinctNames members;
    private final DistinctNames fields;
    private final PendingOwners owners;
    private final RdbString indexText = new RdbString();

    private ValueType type = ValueType.STRING;
    private long fieldCount;
    private long entryByteCount;
    private long entryCount;
    private long topMillis;
    private long topSequence;
    private @Nullable StreamId lastId;
    private long entriesAdded;

    public CheckedSink(ValueSink next, KeyedHash hash, Objection objection) {
        super(next);
        this.hash = hash;
        this.objection = objection;
        members = names("member", MEMBER_MEMORY_BYTES);
        fields = names("field", MEMBER_MEMORY_BYTES);
        owners = new PendingOwners(hash);
    }

    private DistinctNames names(String noun, int memoryBytes) {
        DistinctNames names = namesByNoun.get(noun);
        if (names == null) {
            names = new DistinctNames(noun, hash, memoryBytes);
            namesByNoun.put(noun, names);
        }
        return names;
    }

    private DistinctNames names(String noun) {
        return names(noun, NAME_MEMORY_BYTES);
    }

    @Override
    public void begin(ValueType valueType) throws IOException {
        type = valueType;
        fieldCount = 0;
        entryByteCount = 0;
        entryCount = 0;
        topMillis = 0;
        topSequence = 0;
        lastId = null;
        entriesAdded = -1;
        super.begin(type);
    }

    @Override
    public void string(ByteView value) throws IOException {
        if (type == ValueType.JSON && !isOneDocument(value.open())) {
            throw objection.to("", "a string that holds one JSON document", "other text");
        }
        super.string(value);
    }

    private static boolean isOneDocument(InputStream text) throws IOException {
        try (JsonParser document = JSON.createParser(new InputStreamReader(text, UTF_8))) {
            return document.nextToken() != null && document.skipChildren().nextToken() == null;
        } catch (JsonProcessingException e) {
            return false;
        }
    }

    @Override
    public void member(ByteView member, long expiresAtMillis) throws IOException {
        if (type == ValueType.SET) {
            members.add(member);
        } else {
            refuseExpiry(expiresAtMillis);
        }
        super.member(member, expiresAtMillis);
    }

    @Override
    public void scored(ByteView member, double score, long expiresAtMillis) throws IOException {
        if (Double.isNaN(score)) {
            throw objection.to("", "a number for each score", "NaN");
        }
        members.add(member);
        super.scored(member, score, expiresAtMillis);
    }

    @Override
    public void field(ByteView field, ByteView value, long expiresAtMillis) throws IOException {
        if (type != ValueType.HASH) {
            refuseExpiry(expiresAtMillis);
        }
        if (type != ValueType.STREAM) {
            fields.add(field);
        }
        fieldCount++;
        entryByteCount += field.length() + value.length() + 2 * StreamNodes.STRING_OVERHEAD;
        if (type == ValueType.STREAM && entryByteCount >= EntryWriter.MAX_BYTE_COUNT) {
            throw objection.to("", "an entry of under 1 GiB", "a larger one");
        }
        super.field(field, value, expiresAtMillis);
    }

    private void refuseExpiry(long expiresAtMillis) throws IOException {
        if (expiresAtMillis != KeyHeader.NO_EXPIRY) {
            throw objection.to("expires_at_ms", "no expiry on an element of this type", "one");
        }
    }

    private void endFields() throws IOException {
        if (fieldCount == 0) {
            throw objection.to("fields", "at least one field", "none");
        }
        fieldCount = 0;
        entryByteCount = 0;
    }

    @Override
    public void endPath(ByteView path) throws IOException {
        endFields();
        fields.check("fields", objection);
        names("path").add(path);
        super.endPath(path);
    }

    @Override
    public void indexed(long index, ByteView value) throws IOException {
        checkUnsigned("", index);
        indexText.set(index);
        names("index", MEMBER_MEMORY_BYTES).add(indexText);
        super.indexed(index, value);
    }

    /** Servers take the greatest unsigned number for a failed read. */
    private void checkUnsigned(String part, long number) throws IOException {
        if (number == -1) {
            throw objection.to(part, "a number under 2^64 - 1", Long.toUnsignedString(number));
        }
    }

    @Override
    public void endEntry(long millis, long sequence) throws IOException {
        endFields();
        if (compareWithTop(millis, sequence) <= 0) {
            throw objection.to("id", "an ID greater than " + top(), new StreamId(millis, sequence).toString());
        }
        topMillis = millis;
        topSequence = sequence;
        entryCount++;
        super.endEntry(millis, sequence);
    }

    private int compareWithTop(long millis, long sequence) {
        return millis != topMillis
                ? Long.compareUnsigned(millis, topMillis)
                : Long.compareUnsigned(sequence, topSequence);
    }

    private StreamId top() {
        return new StreamId(topMillis, topSequence);
    }

    @Override
    public void lastId(StreamId id) throws IOException {
        lastId = id;
        super.lastId(id);
    }

    @Override
    public void counters(StreamId firstId, StreamId maxDeletedId, long added) throws IOException {
        checkUnsigned("entries_added", added);
        entriesAdded = added;
        super.counters(firstId, maxDeletedId, added);
    }

    @Override
    public void pending(long millis, long sequence, long deliveredAtMillis, long deliveryCount) throws IOException {
        checkUnsigned("deliveries", deliveryCount);
        owners.addPending(millis, sequence);
        super.pending(millis, sequence, deliveredAtMillis, deliveryCount);
    }

    @Override
    public void owned(long millis, long sequence) throws IOException {
        owners.addOwnedOrReleased(millis, sequence);
        super.owned(millis, sequence);
    }

    @Override
    public void endConsumer(ByteView name, long seenAtMillis, long activeAtMillis) throws IOException {
        names("consumer").add(name);
        super.endConsumer(name, seenAtMillis, activeAtMillis);
    }

    @Override
    public void released(long millis, long sequence) throws IOException {
        owners.addOwnedOrReleased(millis, sequence);
        super.released(millis, sequence);
    }

    @Override
    public void endGroup(ByteView name, StreamId groupLastId, long entriesRead) throws IOException {
        if (entriesRead < -1 && entriesRead != NOT_GIVEN) {
            throw objection.to("entries_read", "a count, or -1 for unknown", Long.toString(entriesRead));
        }
        names("consumer").check("consumers", objection);
        owners.check(objection);
        names("group").add(name);
        super.endGroup(name, groupLastId, entriesRead);
    }

    @Override
    public void message(ByteView name, long millis, long sequence) throws IOException {
        names("message").add(name);
        super.message(name, millis, sequence);
    }

    @Override
    public void endProducer(ByteView name) throws IOException {
        names("message").check("messages", objection);
        names("producer").add(name);
        super.endProducer(name);
    }

    @Override
    public void idempotency(long windowSeconds, long maxEntries, long addedCount, long repeatedCount)
            throws IOException {
        checkSetting("window_seconds", windowSeconds, StreamField.MAX_IDEMPOTENCY_WINDOW_SECONDS);
        checkSetting("max_entries", maxEntries, StreamField.MAX_IDEMPOTENCY_ENTRIES);
        checkUnsigned("added", addedCount);
        checkUnsigned("repeated", repeatedCount);
        names("producer").check("producers", objection);
        super.idempotency(windowSeconds, maxEntries, addedCount, repeatedCount);
    }

    private void checkSetting(String part, long setting, long max) throws IOException {
        if (setting < 1 || setting > max) {
            throw objection.to(part, "a setting from 1 to " + max, Long.toString(setting));
        }
    }

    @Override
    public void end() throws IOException {
        switch (type) {
            case SET, SORTED_SET -> members.check("", objection);
            case HASH -> fields.check("", objection);
            case ARRAY -> names("index", MEMBER_MEMORY_BYTES).check("elements", objection);
            case PATH_HASH -> names("path").check("", objection);
            case STREAM -> checkStream();
            default -> {}
        }
        super.end();
    }

    private void checkStream() throws IOException {
        names("group").check("groups", objection);
        if (lastId != null && compareWithTop(lastId.millis(), lastId.sequence()) < 0) {
            throw objection.to("last_id", "at least the last entry's ID, " + top(), lastId.toString());
        }
        if (Long.compareUnsigned(entriesAdded, entryCount) < 0) {
            throw objection.to(
                    "entries_added", "at least the number of entries, " + entryCount, Long.toString(entriesAdded));
        }
    }

    @Override
    public void close() throws IOException {
        try (owners) {
            for (DistinctNames names : namesByNoun.values()) {
                names.close();
            }
        }
    }
}
