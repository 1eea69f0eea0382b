package io.rdbkit.converter.rewrite;

import io.rdbkit.converter.encode.ListNodes;
import io.rdbkit.converter.encode.NodeSurvey;
import io.rdbkit.converter.encode.RdbOutput;
import io.rdbkit.converter.encode.Section;
import io.rdbkit.converter.target.Feature;
import io.rdbkit.encodings.EntryCursor;
import io.rdbkit.encodings.Lzf;
import io.rdbkit.encodings.internal.EntryWriter;
import io.rdbkit.encodings.internal.ListpackWriter;
import io.rdbkit.encodings.internal.Transcoder;
import io.rdbkit.encodings.internal.ZiplistFormat;
import io.rdbkit.encodings.internal.ZiplistWriter;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.buffer.Spool;
import io.rdbkit.reader.decode.Limits;
import io.rdbkit.reader.decode.NodeDecoder;
import io.rdbkit.reader.decode.PackedNode;
import io.rdbkit.reader.decode.Packing;
import io.rdbkit.reader.decode.RdbString;
import io.rdbkit.reader.decode.StoredType;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Lists in packed nodes. Their count comes first and can change, so the nodes wait in a spool, unless it is trusted. */
final class ListRewriter {

    private final KeyWriter key;
    private final Transcoder transcoder;
    private final EntryWriter writer;
    final Section body;
    private final ListNodes cutter;
    private final StoredType to;
    private final boolean toListpacks;

    /** Where the nodes go without waiting, once their count has been written, and how many are still owed there. */
    private @Nullable RdbOutput afterCount;

    private long owedCount;

    ListRewriter(KeyWriter key, Transcoder transcoder, Spool spool) {
        this(key, transcoder, new Section(spool, key.writerFor(spool)));
    }

    private ListRewriter(KeyWriter key, Transcoder transcoder, Section body) {
        this.key = key;
        this.transcoder = transcoder;
        writer = transcoder.writer();
        this.body = body;
        cutter = new ListNodes(writer, body);
        to = key.abilities.firstOf(StoredType.LIST_QUICKLIST_2, StoredType.LIST_QUICKLIST, StoredType.LIST);
        toListpacks = to == StoredType.LIST_QUICKLIST_2;
    }

    void rewrite(StoredType from, NodeDecoder nodes) throws IOException {
        if (from == StoredType.LIST_ZIPLIST && !toListpacks) {
            copyZiplist(nodes);
            return;
        }
        owedCount = nodes.unbatchedNodeCount();
        afterCount = null;
        if (to == StoredType.LIST) {
            while (nodes.next()) {
                body.add().writeString(nodes.member());
            }
        } else {
            if (owedCount >= LongList.MIN_NODES && key.plan.trustsNodeCounts) {
                afterCount = key.begin(to);
                afterCount.writeLength(owedCount);
            }
            if (from == to || !LongList.rewrite(this, from, nodes, key.plan.options.threads())) {
                rewriteNodes(from, nodes);
            }
        }
        end();
    }

    private void end() throws IOException {
        if (afterCount != null) {
            if (owedCount != 0) {
                throw new NodeCountChanged();
            }
        } else if (body.count() == 0) {
            key.dropAsEmpty();
        } else {
            body.moveCountedTo(key.begin(to));
        }
    }

    /** Adds the nodes to the {@link #body}. */
    void rewriteNodes(StoredType from, NodeDecoder nodes) throws IOException {
        while (nodes.nextNode()) {
            rewriteNode(from, nodes);
            passOn();
        }
    }

    /** Empties the {@link #body}, if its nodes need not wait. */
    void passOn() throws IOException {
        if (afterCount != null) {
            owedCount -= body.count();
            body.moveTo(afterCount);
        }
    }

    /** A rewriter for another thread, with a body of its own. */
    ListRewriter fork() {
        Spool spool = new Spool();
        RdbOutput out =
                new RdbOutput(spool, key.lzf == null ? null : new Lzf(), key.abilities.has(Feature.WIDE_LENGTHS));
        return new ListRewriter(
                key, new Transcoder(toListpacks ? new ListpackWriter() : new ZiplistWriter()), new Section(spool, out));
    }

    private void copyZiplist(NodeDecoder nodes) throws IOException {
        nodes.nextNode();
        PackedNode node = nodes.node();
        if (node.string().length() <= Packing.ZIPLIST.emptySize()
                && NodeSurvey.of(node).count() == 0) {
            key.dropAsEmpty();
        } else {
            key.begin(StoredType.LIST_ZIPLIST).writeString(node.string());
        }
    }

    private void rewriteNode(StoredType from, NodeDecoder nodes) throws IOException {
        PackedNode node = nodes.node();
        if (nodes.isPlainNode()) {
            rewritePlainNode(nodes.member());
        } else if (from == StoredType.LIST_ZIPLIST) {
            split(node);
        } else if (from != to) {
            NodeSurvey.transcode(node, transcoder);
            if (writer.count() > NodeSurvey.MAX_LIST_NODE_ENTRIES || writer.hasDisputedEntry()) {
                split(node);
            } else if (writer.count() > 0) {
                cutter.beginPackedNode().writeTranscoded(transcoder, node.string());
            }
        } else if (!NodeSurvey.isNeeded(node, to.layout().packing()) || isSound(NodeSurvey.of(node))) {
            cutter.beginPackedNode().writeString(node.string());
        } else {
            split(node);
        }
    }

    private static boolean isSound(NodeSurvey survey) {
        return survey.count() > 0 && survey.count() <= NodeSurvey.MAX_LIST_NODE_ENTRIES && !survey.hasDisputedEntry();
    }

    private void split(PackedNode node) throws IOException {
        cutter.start();
        for (EntryCursor entry = node.open(); node.next("member"); ) {
            cutter.add(entry);
        }
        cutter.endNode();
    }

    private void rewritePlainNode(RdbString element) throws IOException {
        if (toListpacks) {
            cutter.beginPlainNode().writeString(element);
            return;
        }
        element.expand();
        if (element.isInMemory() && element.length() <= Limits.MAX_ELEMENT_BYTES_IN_MEMORY) {
            cutter.start();
            cutter.add(element.array(), element.offset(), (int) element.length());
            cutter.endNode();
        } else {
            wrapInZiplist(element);
        }
    }

    /** Writes a ziplist of one long element without holding it, and so without compressing it. */
    private void wrapInZiplist(RdbString element) throws IOException {
        byte[] head = new byte[ZiplistFormat.HEADER_SIZE + 6];
        long size = head.length + element.length() + 1;
        if (size > EntryWriter.MAX_BYTE_COUNT) {
            throw key.in()
                    .input()
                    .error(
                            RdbException.Kind.LIMIT,
                            element.fileOffset(),
                            "a list element under 1 GiB",
                            "one of " + element.length() + " bytes")
                    .advise("Servers before Redis 7.0 cannot hold it. Choose a later target, or exclude the key.");
        }
        int at = ZiplistFormat.putHeader(head, (int) size, ZiplistFormat.HEADER_SIZE, 1);
        ZiplistFormat.putStringTag(head, ZiplistFormat.putPreviousSize(head, at, 0), (int) element.length());
        RdbOutput out = cutter.beginPackedNode();
        out.writeLength(size);
        out.buffer().write(head);
        element.writeTo(out.buffer());
        out.writeByte(0xFF);
    }
}
