package io.rdbkit.converter.rewrite;

import io.rdbkit.converter.encode.NodeSurvey;
import io.rdbkit.encodings.internal.EntryWriter;
import io.rdbkit.encodings.internal.Transcoder;
import io.rdbkit.reader.ValueType;
import io.rdbkit.reader.decode.NodeDecoder;
import io.rdbkit.reader.decode.PackedNode;
import io.rdbkit.reader.decode.Packing;
import io.rdbkit.reader.decode.StoredType;
import io.rdbkit.reader.decode.ValueReader;
import java.io.IOException;

/** Sets, sorted sets and hashes that are one packed string. */
final class PackedRewriter {
    private final KeyWriter key;
    private final Transcoder transcoder;
    private final EntryWriter writer;
    private final PlainRows rows;
    private final StoredType hash;
    private final StoredType sortedSet;

    PackedRewriter(KeyWriter key, Transcoder transcoder, PlainRows rows) {
        this.key = key;
        this.transcoder = transcoder;
        writer = transcoder.writer();
        this.rows = rows;
        hash = key.abilities.firstOf(StoredType.HASH_LISTPACK, StoredType.HASH_ZIPLIST);
        sortedSet = key.abilities.firstOf(StoredType.ZSET_LISTPACK, StoredType.ZSET_ZIPLIST);
    }

    void rewrite(StoredType from, NodeDecoder nodes) throws IOException {
        nodes.nextNode();
        PackedNode node = nodes.node();
        StoredType to = from.type() == ValueType.HASH ? hash : from.type() == ValueType.SORTED_SET ? sortedSet : from;
        if (to != from) {
            NodeSurvey.transcode(node, transcoder);
            if (staysPacked(from, writer.count(), writer.hasDisputedEntry())) {
                key.begin(to).writeTranscoded(transcoder, node.string());
            } else {
                unpack(from, nodes, writer.count());
            }
            return;
        }
        boolean loads = key.abilities.loads(from);
        if (!loads || NodeSurvey.isNeeded(node, from.layout().packing())) {
            NodeSurvey survey = NodeSurvey.of(node);
            if (!loads || !staysPacked(from, survey.count(), survey.hasDisputedEntry())) {
                unpack(from, nodes, survey.count());
                return;
            }
        }
        key.begin(from).writeString(node.string());
    }

    private static boolean staysPacked(StoredType from, int entryCount, boolean hasDisputedEntry) {
        return entryCount > 0 && entryCount % entriesPerRow(from) == 0 && !hasDisputedEntry;
    }

    private static int entriesPerRow(StoredType type) {
        return type.type() == ValueType.SET ? 1 : 2;
    }

    /** Writes the value as plain rows, or drops its key if it has none. */
    private void unpack(StoredType from, NodeDecoder nodes, int entryCount) throws IOException {
        if (entryCount % entriesPerRow(from) != 0) {
            throw nodes.node().endedBefore(from.type() == ValueType.HASH ? "value" : "score");
        }
        if (entryCount == 0) {
            key.dropAsEmpty();
        } else {
            nodes.walkNode();
            rows.write(from.type(), entryCount / entriesPerRow(from), nodes);
        }
    }

    /** Whether every server reads this packed value alike. It leaves the value unread. */
    boolean isSafeToCopy(ValueReader value) throws IOException {
        value.hold();
        NodeDecoder nodes = value.nodes();
        nodes.nextNode();
        NodeSurvey survey = NodeSurvey.isNeeded(nodes.node(), Packing.LISTPACK) ? NodeSurvey.of(nodes.node()) : null;
        value.rewind();
        return survey == null || (survey.count() > 0 && !survey.hasDisputedEntry());
    }
}
