package io.rdbkit.inspector.text.resp;

import io.rdbkit.converter.encode.RdbOutput;
import io.rdbkit.reader.Dialect;
import io.rdbkit.reader.StreamId;
import io.rdbkit.reader.buffer.Spool;
import io.rdbkit.reader.decode.FileHeader;
import io.rdbkit.reader.decode.RdbString;
import io.rdbkit.reader.decode.RecordDecoder;
import io.rdbkit.reader.decode.StoredType;
import io.rdbkit.reader.decode.StreamDecoder;
import io.rdbkit.reader.decode.StreamField;
import io.rdbkit.reader.decode.StreamNode;
import java.io.Closeable;
import java.io.IOException;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A stream's record with its groups and producers but no entries, and with a last ID that lets any be added. */
final class StreamSkeleton implements Closeable {
    private static final StreamId ZERO = new StreamId(0, 0);

    StreamId lastId = ZERO;
    StreamId maxDeletedId = ZERO;
    long entriesAdded;

    private final boolean targetHasCounters;
    private final Spool spool = new Spool();
    private final RdbOutput out = new RdbOutput(spool, null, true);
    private @Nullable RecordDecoder decoder;
    private @Nullable StreamId firstId;
    private boolean isNeeded;

    StreamSkeleton(boolean targetHasCounters) {
        this.targetHasCounters = targetHasCounters;
    }

    void read(RdbString key, StreamDecoder in) throws IOException {
        // A server that loads an old stream works out its counters from its entries, which it will not have yet.
        boolean addsCounters = targetHasCounters && in.generation() == 1;
        spool.close();
        out.writeByte(StoredType.ofStream(addsCounters ? 2 : in.generation()).code());
        out.writeString(key);
        readUpToGroups(in);
        writeZeros(4); // No nodes, no entries and a last ID of 0-0.
        if (addsCounters || in.generation() > 1) {
            writeZeros(4); // The first and the highest deleted ID.
            out.writeLength(entriesAdded);
        }
        out.writeLength(in.number());
        isNeeded = firstId == null || in.number() > 0;
        for (StreamField field; (field = in.next()) != StreamField.END; ) {
            out.copy(field, in);
            switch (field) {
                case GROUP_LAST_ID -> {
                    if (addsCounters) {
                        out.writeLength(entriesRead(in.id()));
                    }
                }
                default -> isNeeded |= isIdempotencyData(field, in);
            }
        }
    }

    /** Whether the field that was just read tells of idempotent messages, or of other settings for them. */
    static boolean isIdempotencyData(StreamField field, StreamDecoder in) {
        return switch (field) {
            case IDEMPOTENCY_WINDOW_SECONDS, IDEMPOTENCY_MAX_ENTRIES ->
                in.number() != StreamField.DEFAULT_IDEMPOTENCY_SETTING;
            case PRODUCER_COUNT, MESSAGES_ADDED, MESSAGES_REPEATED -> in.number() != 0;
            default -> false;
        };
    }

    /** Whether adding the entries would not be enough. */
    boolean isNeeded() {
        return isNeeded;
    }

    /** A decoder that is on the record. */
    RecordDecoder open() throws IOException {
        if (decoder == null) {
            decoder = RecordDecoder.detached(
                    "a stream", new FileHeader(FileHeader.NEWEST_REDIS_VERSION, Dialect.REDIS, Map.of()));
        }
        decoder.readFrom(spool, 0);
        return decoder;
    }

    private void readUpToGroups(StreamDecoder in) throws IOException {
        firstId = null;
        maxDeletedId = ZERO;
        for (StreamField field; (field = in.next()) != StreamField.GROUP_COUNT; ) {
            switch (field) {
                case NODE -> findFirstId(in);
                case LENGTH, ENTRIES_ADDED -> entriesAdded = in.number();
                case LAST_ID -> lastId = in.id();
                case MAX_DELETED_ID -> maxDeletedId = in.id();
                default -> {}
            }
        }
    }

    private void findFirstId(StreamDecoder in) throws IOException {
        if (firstId == null) {
            for (StreamNode node = in.entries(); firstId == null && node.nextEntry(); ) {
                firstId = node.isDeleted() ? null : new StreamId(node.millis(), node.sequence());
            }
        }
    }

    /** How many entries are at or before this ID, where the stream's two ends tell, and otherwise -1 for unknown. */
    long entriesRead(StreamId delivered) {
        if (firstId == null || delivered.compareTo(firstId) < 0) {
            return 0;
        }
        return delivered.equals(lastId) ? entriesAdded : delivered.equals(firstId) ? 1 : -1;
    }

    private void writeZeros(int count) throws IOException {
        for (int i = 0; i < count; i++) {
            out.writeLength(0);
        }
    }

    @Override
    public void close() throws IOException {
        try (spool) {
            if (decoder != null) {
                decoder.close();
            }
        }
    }
}
