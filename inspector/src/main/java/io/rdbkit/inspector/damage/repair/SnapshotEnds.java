package io.rdbkit.inspector.damage.repair;

import io.rdbkit.reader.decode.FileHeader;
import io.rdbkit.reader.decode.Opcode;
import io.rdbkit.reader.resync.Image;
import io.rdbkit.reader.resync.Landmarks;
import io.rdbkit.reader.resync.Outline;
import io.rdbkit.reader.resync.Resynchroniser;
import io.rdbkit.reader.resync.Window;
import java.io.IOException;
import java.util.LinkedHashSet;
import java.util.Set;

/**
 * Guesses where a slightly damaged snapshot has its end opcode, when other bytes follow it: commands, padding or the
 * rest of a disk. Each guess costs a pass over the snapshot, so there are few.
 */
final class SnapshotEnds {
    /** One changed byte breaks the records once, and may lead the search to a false start or two. */
    private static final int MAX_BREAKS = 3;

    /** The records after a changed byte resume within one value. A longer search would only slow other salvages. */
    private static final int MAX_SEARCH_BYTES = 4 << 20;

    private SnapshotEnds() {}

    static Set<Long> guess(Image image, long start) throws IOException {
        FileHeader header = Landmarks.headerAt(image, start).orElse(Landmarks.ASSUMED_HEADER);
        Set<Long> ends = new LinkedHashSet<>();
        Outline outline = Outline.follow(image, header, start + FileHeader.SIZE);
        // The changed byte may be the end opcode itself.
        ends.add(outline.stop());
        try (Resynchroniser search = new Resynchroniser(image, header)) {
            search.learn(start + FileHeader.SIZE, outline.trustedUntil());
            for (int i = 0; i < MAX_BREAKS && !isEnd(outline, search); i++) {
                long next = search.next(outline.stop() + 1, outline.stop() + MAX_SEARCH_BYTES);
                if (next == Resynchroniser.NONE) {
                    addPaddedEnd(image, outline.trustedUntil(), search.landmarks(), ends);
                    break;
                }
                outline = Outline.follow(image, header, next);
                if (outline.hasEnd()) {
                    ends.add(outline.stop());
                }
            }
        }
        return ends;
    }

    private static boolean isEnd(Outline outline, Resynchroniser search) throws IOException {
        return outline.hasEnd() && (outline.hintsAgree() || search.landmarks().isLastEnd(outline.stop()));
    }

    /** Where the last key is the damaged one, only the padding or the commands after it show where the end is. */
    private static void addPaddedEnd(Image image, long from, Landmarks landmarks, Set<Long> ends) throws IOException {
        Window window = new Window(image);
        long until = Math.min(image.size() - Long.BYTES, from + MAX_SEARCH_BYTES);
        for (long at = from; at < until; at++) {
            int after = window.byteAt(at) == Opcode.END ? window.byteAt(at + 1 + Long.BYTES) : -1;
            boolean hasChecksum = (after == 0 || after == '*') && window.byteAt(at + Long.BYTES - 1) != 0;
            if (hasChecksum && landmarks.isLastEnd(at)) {
                ends.add(at);
                return;
            }
        }
    }
}
