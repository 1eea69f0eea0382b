package io.rdbkit.inspector.check.verify;

import io.rdbkit.converter.encode.NodeSurvey;
import io.rdbkit.encodings.internal.EntryRows;
import io.rdbkit.inspector.VerifyWarning.Kind;
import io.rdbkit.reader.decode.Layout;
import io.rdbkit.reader.decode.NodeDecoder;
import io.rdbkit.reader.decode.PackedNode;
import io.rdbkit.reader.decode.Packing;
import io.rdbkit.reader.decode.RdbString;
import io.rdbkit.reader.decode.RecordDecoder;
import io.rdbkit.reader.decode.Shape;
import java.io.IOException;

/** What servers demand of a list's nodes and of any packed string, beyond what a cursor does. */
final class NodeCheck {
    private static final int MAX_NODE_ENTRIES = 65535;

    private NodeCheck() {}

    /** Returns whether the list has any element. */
    static boolean checkList(RecordDecoder record, LzfCheck lzf, Warnings warnings) throws IOException {
        Layout layout = record.storedType().layout();
        NodeDecoder nodes = record.value().nodes();
        boolean hasElements = false;
        while (nodes.nextNode()) {
            if (nodes.isPlainNode()) {
                checkPlainNode(nodes.member(), record, lzf);
                hasElements = true;
                continue;
            }
            PackedNode node = nodes.node();
            int count = countEntries(node);
            hasElements |= count > 0;
            // A server splits a list that is one ziplist, but takes a node as it is.
            if (count > MAX_NODE_ENTRIES && layout.shape() != Shape.PACKED) {
                warnings.add(
                        Kind.OVERFULL_LIST_NODE,
                        "a list node of more than 65,535 elements, some of which a server loses as it loads",
                        record);
            }
            warnOfBackLengths(node, record, warnings);
        }
        return hasElements;
    }

    private static int countEntries(PackedNode node) throws IOException {
        EntryRows rows = node.rows();
        if (rows != null) {
            return rows.count();
        }
        int count = 0;
        for (node.open(); node.next("element"); ) {
            count++;
        }
        return count;
    }

    private static void checkPlainNode(RdbString element, RecordDecoder record, LzfCheck lzf) throws IOException {
        element.expand();
        lzf.check(element);
        if (element.length() == 0) {
            throw record.input().damage(element.fileOffset(), "a plain list node with some bytes", "an empty one");
        }
    }

    /** Looks at a node that has been walked to its end, and so is sound. */
    static void warnOfBackLengths(PackedNode node, RecordDecoder record, Warnings warnings) throws IOException {
        if (record.storedType().layout().packing() == Packing.LISTPACK && NodeSurvey.isNeeded(node, Packing.LISTPACK)) {
            NodeSurvey survey = NodeSurvey.of(node);
            if (survey.hasWideBackLength()) {
                warnings.add(
                        Kind.DISPUTED_BACK_LENGTH,
                        "a listpack entry with a wide back length, which servers from Redis 8.8 and Valkey 9.1 on misread",
                        record);
            }
            if (survey.hasNarrowBackLength()) {
                warnings.add(
                        Kind.DISPUTED_BACK_LENGTH,
                        "a listpack entry with a narrow back length, which servers before Redis 8.8 and Valkey 9.1 misread",
                        record);
            }
        }
    }
}
