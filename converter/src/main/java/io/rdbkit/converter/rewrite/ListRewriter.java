package io.rdbkit.converter.rewrite;

import io.rdbkit.converter.encode.NodeSurvey;
import io.rdbkit.converter.encode.RdbOutput;
import io.rdbkit.encodings.EntryCursor;
import io.rdbkit.encodings.internal.Decimal;
import io.rdbkit.encodings.internal.EntryWriter;
import io.rdbkit.encodings.internal.ListpackFormat;
import io.rdbkit.encodings.internal.Transcoder;
import io.rdbkit.encodings.internal.ZiplistFormat;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.buffer.Spool;
import io.rdbkit.reader.decode.Limits;
import io.rdbkit.reader.decode.NodeDecoder;
import io.rdbkit.reader.decode.PackedNode;
import io.rdbkit.reader.decode.Packing;
import io.rdbkit.reader.decode.RdbString;
import io.rdbkit.reader.decode.StoredType;
import java.io.IOException;

/** Lists in packed nodes. Their count comes first and can change, so the nodes wait in a spool. */
final class ListRewriter {
    /** Redis 7 starts a new node when its size, the next element's text and eight more bytes would exceed 8 KiB. */
    private static final int NODE_SIZE = 8192 - 8;

    private static final int PLAIN_NODE = 1;
    private static final int PACKED_NODE = 2;

    private final KeyWriter key;
    private final Transcoder transcoder;
    private final EntryWriter writer;
    private final Spool spool;
    private final RdbOutput body;
    private final StoredType to;
    private final boolean toListpacks;
    private long count;

    ListRewriter(KeyWriter key, Transcoder transcoder, Spool spool) {
        this.key = key;
        this.transcoder = transcoder;
        writer = transcoder.writer();
        this.spool = spool;
        body = key.writerFor(spool);
        to = key.abilities.firstOf(StoredType.LIST_QUICKLIST_2, StoredType.LIST_QUICKLIST, StoredType.LIST);
        toListpacks = to == StoredType.LIST_QUICKLIST_2;
    }

    void rewrite(StoredType from, NodeDecoder nodes) throws IOException {
        if (from == StoredType.LIST_ZIPLIST && !toListpacks) {
            copyZiplist(nodes);
            return;
        }
        count = 0;
        if (to == StoredType.LIST) {
            for (; nodes.next(); count++) {
                body.writeString(nodes.member());
            }
        } else {
            while (nodes.nextNode()) {
                rewriteNode(from, nodes);
            }
        }
        if (count == 0) {
            key.dropAsEmpty();
            return;
        }
        RdbOutput out = key.begin(to);
        out.writeLength(count);
        spool.writeTo(out.buffer());
        spool.close();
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
                beginNode(PACKED_NODE).writeTranscoded(transcoder, node.string());
            }
        } else if (!NodeSurvey.isNeeded(node, to.layout().packing()) || isSound(NodeSurvey.of(node))) {
            beginNode(PACKED_NODE).writeString(node.string());
        } else {
            split(node);
        }
    }

    private static boolean isSound(NodeSurvey survey) {
        return survey.count() > 0 && survey.count() <= NodeSurvey.MAX_LIST_NODE_ENTRIES && !survey.hasDisputedEntry();
    }

    /** Cuts a node where a server would, and takes each element of a disputed size out into a plain node. */
    private void split(PackedNode node) throws IOException {
        writer.start();
        for (EntryCursor entry = node.open(); node.next("member"); ) {
            int length = entry.isInteger() ? Decimal.length(entry.integer()) : entry.dataLength();
            if (length > NODE_SIZE - writer.size() - 1) {
                writer.finish();
                writeFinishedNode();
                writer.start();
            }
            if (toListpacks && ListpackFormat.isDisputedString(length)) {
                beginNode(PLAIN_NODE).writeString(entry.array(), entry.dataOffset(), length);
            } else {
                writer.add(entry);
            }
        }
        writer.finish();
        writeFinishedNode();
    }

    private void writeFinishedNode() throws IOException {
        if (writer.count() > 0) {
            beginNode(PACKED_NODE).writeString(writer);
        }
    }

    private void rewritePlainNode(RdbString element) throws IOException {
        if (toListpacks) {
            beginNode(PLAIN_NODE).writeString(element);
            return;
        }
        element.expand();
        if (element.isInMemory() && element.length() <= Limits.MAX_ELEMENT_BYTES_IN_MEMORY) {
            writer.start();
            writer.add(element.array(), element.offset(), (int) element.length());
            writer.finish();
            writeFinishedNode();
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
        beginNode(PACKED_NODE).writeLength(size);
        spool.write(head);
        element.writeTo(spool);
        spool.write(0xFF);
    }

    private RdbOutput beginNode(int kind) throws IOException {
        count++;
        if (toListpacks) {
            body.writeLength(kind);
        }
        return body;
    }
}
