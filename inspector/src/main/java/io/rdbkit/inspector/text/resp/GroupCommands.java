package io.rdbkit.inspector.text.resp;

import io.rdbkit.converter.LossKind;
import io.rdbkit.converter.report.Losses;
import io.rdbkit.converter.target.Feature;
import io.rdbkit.reader.StreamId;
import io.rdbkit.reader.decode.RdbString;
import io.rdbkit.reader.decode.StreamDecoder;
import io.rdbkit.reader.decode.StreamField;
import java.io.Closeable;
import java.io.IOException;

/**
 * Builds an empty stream with its consumer groups, without {@code RESTORE}. {@code XCLAIM} makes only an existing entry
 * pending, and a pending entry may have been deleted. So each one is added as a stand-in, claimed, and trimmed away
 * again, which unlike {@code XDEL} leaves no trace in the stream's counters.
 */
final class GroupCommands implements Closeable {
    private final RespOutput out;
    private final Losses losses;
    private final PendingEntries pending = new PendingEntries();
    private final RdbString group = new RdbString();
    private final RdbString consumer = new RdbString();

    GroupCommands(RespOutput out, Losses losses) {
        this.out = out;
        this.losses = losses;
    }

    /** Leaves the stream with no entries and a last ID of 0-0, so that any can be added. */
    void create(RdbString key, StreamDecoder in) throws IOException {
        out.command("DEL", 1).bytes(key);
        addStandIn(key, 0, 1);
        boolean hasConsumers = false;
        boolean hasIdempotency = false;
        for (StreamField field; (field = in.next()) != StreamField.END; ) {
            switch (field) {
                case GROUP_NAME -> {
                    removeStandIns(key);
                    keep(in.string(), group);
                }
                case GROUP_LAST_ID ->
                    out.command("XGROUP", 4)
                            .word("CREATE")
                            .bytes(key)
                            .bytes(group)
                            .id(in.millis(), in.sequence());
                case PENDING_COUNT -> {
                    pending.read(in);
                    for (long i = 0; i < pending.count(); i++) {
                        StreamId id = pending.get(i).id();
                        addStandIn(key, id.millis(), id.sequence());
                    }
                }
                case CONSUMER_NAME -> {
                    hasConsumers = true;
                    createConsumer(key, in.string());
                }
                case OWNED_ID -> claim(key, pending.find(in));
                case RELEASED_ID -> release(key, pending.find(in));
                default -> hasIdempotency |= Feature.neededFor(field, in.number()) == Feature.STREAM_IDEMPOTENCY;
            }
        }
        removeStandIns(key);
        if (hasConsumers) {
            losses.add(LossKind.CONSUMER_TIMES, key);
        }
        if (hasIdempotency) {
            losses.add(LossKind.STREAM_IDEMPOTENCY, key);
        }
    }

    /** Comes after the stream's own counters, since a server keeps a group's counter from passing those. */
    void setEntriesRead(RdbString key, StreamDecoder in, StreamSkeleton skeleton) throws IOException {
        for (StreamField field; (field = in.next()) != StreamField.END; ) {
            if (field == StreamField.GROUP_NAME) {
                keep(in.string(), group);
            } else if (field == StreamField.GROUP_LAST_ID) {
                StreamId delivered = in.id();
                long entriesRead = skeleton.entriesRead(delivered);
                if (in.has(StreamField.GROUP_ENTRIES_READ)) {
                    in.expect(StreamField.GROUP_ENTRIES_READ);
                    entriesRead = in.number();
                }
                out.command("XGROUP", 6).word("SETID").bytes(key).bytes(group);
                out.id(delivered.millis(), delivered.sequence())
                        .word("ENTRIESREAD")
                        .integer(entriesRead);
            }
        }
    }

    private void addStandIn(RdbString key, long millis, long sequence) throws IOException {
        out.command("XADD", 4).bytes(key).id(millis, sequence).word("").word("");
    }

    private void removeStandIns(RdbString key) throws IOException {
        out.command("XTRIM", 3).bytes(key).word("MAXLEN").integer(0);
        out.command("XSETID", 2).bytes(key).id(0, 0);
    }

    /** Reading a new consumer's history creates it, also on servers older than {@code XGROUP CREATECONSUMER}. */
    private void createConsumer(RdbString key, RdbString name) throws IOException {
        keep(name, consumer);
        out.command("XREADGROUP", 6).word("GROUP").bytes(group).bytes(consumer);
        out.word("STREAMS").bytes(key).integer(0);
    }

    private void claim(RdbString key, PendingEntries.Entry entry) throws IOException {
        out.command("XCLAIM", 11).bytes(key).bytes(group).bytes(consumer).integer(0);
        out.id(entry.id().millis(), entry.id().sequence()).word("TIME").integer(entry.deliveredAtMillis());
        out.word("RETRYCOUNT").integer(entry.deliveryCount()).word("FORCE").word("JUSTID");
    }

    private void release(RdbString key, PendingEntries.Entry entry) throws IOException {
        out.command("XNACK", 9).bytes(key).bytes(group).word("FAIL").word("IDS").integer(1);
        out.id(entry.id().millis(), entry.id().sequence());
        out.word("RETRYCOUNT").integer(entry.deliveryCount()).word("FORCE");
    }

    private static void keep(RdbString name, RdbString copy) throws IOException {
        byte[] bytes = name.toBytes().toByteArray();
        copy.set(bytes, 0, bytes.length);
    }

    @Override
    public void close() throws IOException {
        pending.close();
    }
}
