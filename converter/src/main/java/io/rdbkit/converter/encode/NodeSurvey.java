package io.rdbkit.converter.encode;

import io.rdbkit.encodings.EncodingException;
import io.rdbkit.encodings.EntryCursor;
import io.rdbkit.encodings.ListpackCursor;
import io.rdbkit.encodings.internal.ListpackFormat;
import io.rdbkit.encodings.internal.Transcoder;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.decode.PackedNode;
import io.rdbkit.reader.decode.Packing;
import java.io.IOException;

/**
 * What a walk over a packed node finds that keeps it from being copied.
 *
 * @param hasDisputedEntry whether it is a listpack with an entry on whose back length servers disagree
 * @param hasWideBackLength whether such an entry has the older form
 * @param hasNarrowBackLength whether such an entry has the newer form
 */
public record NodeSurvey(int count, boolean hasDisputedEntry, boolean hasWideBackLength, boolean hasNarrowBackLength) {
    /** A list node counts its entries in 16 bits. */
    public static final int MAX_LIST_NODE_ENTRIES = 0xFFFF;

    /**
     * Whether a node has to be expanded and walked before it is copied. By its size alone, most are known to be neither
     * empty, nor long enough for a disputed entry or too many entries.
     */
    public static boolean isNeeded(PackedNode node, Packing packing) {
        long size = node.string().length();
        long smallestSuspect = packing == Packing.LISTPACK
                ? ListpackFormat.SMALLEST_DISPUTED_BODY
                : packing == Packing.ZIPLIST ? 2L * MAX_LIST_NODE_ENTRIES : Long.MAX_VALUE;
        return size <= packing.emptySize() || size > smallestSuspect;
    }

    public static NodeSurvey of(PackedNode node) throws IOException {
        int count = 0;
        boolean wide = false;
        boolean narrow = false;
        for (EntryCursor entry = node.open(); node.next("entry"); count++) {
            if (entry instanceof ListpackCursor listpack
                    && ListpackFormat.isDisputed(entry.dataOffset() + entry.dataLength() - entry.entryOffset())) {
                wide |= listpack.hasWideBackLength();
                narrow |= !listpack.hasWideBackLength();
            }
        }
        return new NodeSurvey(count, wide || narrow, wide, narrow);
    }

    /** Rebuilds a node in the writer's encoding, in one pass that also checks it. */
    public static void transcode(PackedNode node, Transcoder transcoder) throws RdbException {
        try {
            EntryCursor entries = node.open();
            transcoder.transcode(
                    entries, node.string().offset(), (int) node.string().length());
        } catch (EncodingException e) {
            throw node.string().damage(e);
        }
    }
}
