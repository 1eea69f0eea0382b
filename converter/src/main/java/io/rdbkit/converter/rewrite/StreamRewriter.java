package io.rdbkit.converter.rewrite;

import io.rdbkit.converter.encode.NodeSurvey;
import io.rdbkit.converter.encode.RdbOutput;
import io.rdbkit.converter.report.Note;
import io.rdbkit.converter.target.Feature;
import io.rdbkit.converter.target.StreamCounterRule;
import io.rdbkit.encodings.internal.ListpackWriter;
import io.rdbkit.encodings.internal.Transcoder;
import io.rdbkit.reader.buffer.Spool;
import io.rdbkit.reader.decode.PackedNode;
import io.rdbkit.reader.decode.Packing;
import io.rdbkit.reader.decode.RdbString;
import io.rdbkit.reader.decode.StoredType;
import io.rdbkit.reader.decode.StreamDecoder;
import io.rdbkit.reader.decode.StreamField;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Copies a stream field by field, leaving out those that the target's generation of streams lacks. */
final class StreamRewriter {

    private static final String HEIR = "released";

    private final KeyWriter key;
    private final Spool spool;
    private final RdbOutput waiting;
    private final ListpackWriter listpack = new ListpackWriter();
    private final Transcoder transcoder = new Transcoder(listpack);
    private final boolean wideBackLengths;
    private final int newestGeneration;

    private final @Nullable StreamCounterRule counters;

    private int generation;
    private boolean losesCounters;
    private boolean losesIdempotency;
    private boolean losesReleased;

    StreamRewriter(KeyWriter key, Spool spool) {
        this.key = key;
        this.spool = spool;
        waiting = key.writerFor(spool);
        wideBackLengths = !key.abilities.has(Feature.NARROW_BACK_LENGTHS);
        listpack.useWideBackLengths(wideBackLengths);
        counters = key.abilities.has(Feature.CHECKED_STREAM_COUNTERS) ? new StreamCounterRule() : null;
        int newest = 1;
        while (newest < StoredType.NEWEST_STREAM_GENERATION && key.abilities.loads(StoredType.ofStream(newest + 1))) {
            newest++;
        }
        newestGeneration = newest;
    }

    void rewrite(StreamDecoder in) throws IOException {
        generation = Math.min(in.generation(), newestGeneration);
        losesCounters = false;
        losesIdempotency = false;
        losesReleased = false;
        RdbOutput out = key.begin(StoredType.ofStream(generation));
        boolean adoptsReleased = in.generation() >= StreamField.RELEASED_COUNT.generation()
                && generation < StreamField.RELEASED_COUNT.generation();
        for (StreamField field; (field = in.next()) != StreamField.END; ) {
            if (field == StreamField.NODE_COUNT) {
                rewriteNodes(in, out);
            } else if (field == StreamField.CONSUMER_COUNT && adoptsReleased) {
                rewriteConsumers(in, out);
            } else {
                rewriteField(field, in, out);
            }
        }
        key.tally.note(Note.WRONG_STREAM_COUNTERS, counters != null && counters.isCorrected() ? 1 : 0);
        key.tally.note(Note.STREAM_COUNTERS, losesCounters ? 1 : 0);
        if (losesIdempotency) {
            key.rules.keeps(Feature.STREAM_IDEMPOTENCY, key.in().key());
        }
        if (losesReleased) {
            key.rules.keeps(Feature.RELEASED_ENTRIES, key.in().key());
        }
    }

    private void rewriteField(StreamField field, StreamDecoder in, RdbOutput out) throws IOException {
        if (field.generation() > generation) {
            noteDropped(field, in.number());
            return;
        }
        if (counters != null && field.wire() == StreamField.Wire.LENGTH) {
            out.writeLength(counters.correct(field, in.number()));
        } else {
            out.copy(field, in);
        }
    }

    private void noteDropped(StreamField field, long number) {
        losesIdempotency |= Feature.neededFor(field, number) == Feature.STREAM_IDEMPOTENCY;
        switch (field) {
            case MESSAGES_ADDED, MESSAGES_REPEATED -> losesCounters |= number != 0;
            case ENTRIES_ADDED, CONSUMER_ACTIVE_AT -> losesCounters = true;
            default -> {}
        }
    }

    private void rewriteNodes(StreamDecoder in, RdbOutput out) throws IOException {
        long nodeCount = in.number();
        boolean dropsDead = key.abilities.has(Feature.LIVE_STREAM_NODES_ONLY);
        RdbOutput nodes = dropsDead ? waiting : out;
        if (!dropsDead) {
            out.writeLength(nodeCount);
        }
        long kept = 0;
        long liveCount = 0;
        for (long i = 0; i < nodeCount; i++) {
            // The node's ID stays in string() while the node is read.
            in.expect(StreamField.NODE_ID).expect(StreamField.NODE);
            long liveInNode = dropsDead ? in.entries().liveCount() : 0;
            liveCount += liveInNode;
            if (!dropsDead || liveInNode > 0) {
                kept++;
                nodes.writeString(in.string());
                rewriteNode(in.node(), nodes);
            }
        }
        if (dropsDead) {
            key.tally.note(Note.DEAD_STREAM_NODES, nodeCount - kept);
            writeWaiting(kept, out);
            in.expect(StreamField.LENGTH); // These servers also check it against the nodes.
            key.tally.note(Note.WRONG_STREAM_LENGTHS, in.number() == liveCount ? 0 : 1);
            out.writeLength(counters == null ? liveCount : counters.correct(StreamField.LENGTH, liveCount));
        }
    }

    /** A stream has no form but the listpack, so an entry of a disputed size gets the target's back length. */
    private void rewriteNode(PackedNode node, RdbOutput out) throws IOException {
        if (NodeSurvey.isNeeded(node, Packing.LISTPACK)) {
            NodeSurvey survey = NodeSurvey.of(node);
            if (survey.hasDisputedEntry()) {
                key.tally.note(Note.DISPUTED_BACK_LENGTH, wideBackLengths ? "wide" : "narrow");
            }
            if (wideBackLengths ? survey.hasNarrowBackLength() : survey.hasWideBackLength()) {
                NodeSurvey.transcode(node, transcoder);
                out.writeString(listpack);
                return;
            }
        }
        out.writeString(node.string());
    }

    /** Older servers need an owner for each pending entry. A new consumer keeps the released ones claimable. */
    private void rewriteConsumers(StreamDecoder in, RdbOutput out) throws IOException {
        long consumerCount = in.number();
        String heir = HEIR;
        for (StreamField field; (field = in.next()) != StreamField.RELEASED_COUNT; ) {
            rewriteField(field, in, waiting);
            if (field == StreamField.CONSUMER_NAME) {
                heir = unlike(heir, in.string());
            }
        }
        long releasedCount = in.number();
        writeWaiting(consumerCount + (releasedCount > 0 ? 1 : 0), out);
        if (releasedCount == 0) {
            return;
        }
        losesReleased = true;
        out.writeString(heir);
        out.writeLongLe(0);
        if (generation >= StreamField.CONSUMER_ACTIVE_AT.generation()) {
            out.writeLongLe(-1);
        }
        out.writeLength(releasedCount);
        for (long i = 0; i < releasedCount; i++) {
            out.copy(StreamField.RELEASED_ID, in.expect(StreamField.RELEASED_ID));
        }
    }

    /** Pads the new consumer's name until it is longer than any that it could equal. */
    private static String unlike(String heir, RdbString consumer) {
        if (consumer.isInMemory()
                && consumer.length() >= heir.length()
                && consumer.copyFromMemory().utf8().matches(HEIR + "_*")) {
            return consumer.copyFromMemory().utf8() + "_";
        }
        return heir;
    }

    private void writeWaiting(long count, RdbOutput out) throws IOException {
        out.writeLength(count);
        spool.writeTo(out.buffer());
        spool.close();
    }
}
