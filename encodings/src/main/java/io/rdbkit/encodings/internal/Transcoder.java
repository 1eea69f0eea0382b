package io.rdbkit.encodings.internal;

import io.rdbkit.encodings.EncodingException;
import io.rdbkit.encodings.EntryCursor;
import io.rdbkit.encodings.ListpackCursor;
import io.rdbkit.encodings.ZiplistCursor;
import java.util.Arrays;

/** Rebuilds one packed structure after another in a writer's encoding, and can compress it as its source was. */
public final class Transcoder {
    private final EntryWriter writer;
    private final ShortEntries shortEntries = new ShortEntries();

    /** For each byte of the last source, the low eight bits of how far it moved. */
    private byte[] shifts = {};

    private boolean hasShifts;
    private byte[] padded = {};

    public Transcoder(EntryWriter writer) {
        this.writer = writer;
    }

    /** Holds the result. */
    public EntryWriter writer() {
        return writer;
    }

    /**
     * Rebuilds the structure in the given range, which the cursor has just been pointed at, and checks it on the way.
     *
     * @throws EncodingException if it is damaged
     */
    public void transcode(EntryCursor entries, int offset, int length) {
        hasShifts = length <= LzfExpander.MAX_NOTED_LENGTH;
        if (!hasShifts) {
            writer.transcode(entries);
            return;
        }
        if (shifts.length < length + ShortEntries.SLACK) {
            shifts = new byte[2 * length + ShortEntries.SLACK];
        }
        writer.start();
        // A small integer grows by half, and no short entry by more.
        writer.reserve(length + length / 2 + ShortEntries.SLACK);
        // The header has no counterpart, but the result must not depend on what an earlier source left here.
        Endian.putLongLe(shifts, 0, 0);
        Endian.putShortLe(shifts, 8, 0);
        boolean isOtherKind =
                writer instanceof ListpackWriter ? entries instanceof ZiplistCursor : entries instanceof ListpackCursor;
        if (!isOtherKind || !addShortEntries(entries, offset, length)) {
            addOneByOne(entries, offset);
        }

        writer.finish();
        writer.reserve(LzfRecompressor.SLACK);
    }

    private boolean addShortEntries(EntryCursor entries, int offset, int length) {
        byte[] in = entries.array();
        if (offset != 0 || in.length - length < ShortEntries.SLACK) {
            if (padded.length < shifts.length) {
                padded = new byte[shifts.length];
            }
            System.arraycopy(in, offset, padded, 0, length);
            in = padded;
        }
        boolean isDone = writer instanceof ListpackWriter listpack
                ? shortEntries.toListpack(in, length - 1, listpack, shifts)
                : shortEntries.toZiplist(in, length - 1, (ZiplistWriter) writer, shifts);
        shifts[length - 2] = shifts[length - 3];
        shifts[length - 1] = shifts[length - 3];
        return isDone && writer.count == entries.declaredCount();
    }

    private void addOneByOne(EntryCursor entries, int offset) {
        writer.start();
        int filled = 0;
        int shift = 0;
        while (entries.next()) {
            writer.add(entries);
            // A string's bytes matter most, so it is their shift that the whole entry gets.
            int dataEnd = entries.dataOffset() + entries.dataLength() - offset;
            shift = writer.lastDataEnd() - dataEnd;
            Arrays.fill(shifts, filled, dataEnd, (byte) shift);
            filled = dataEnd;
        }
        Arrays.fill(shifts, filled, Math.min(shifts.length, filled + 256), (byte) shift);
    }

    /**
     * Compresses the result with the copies of its source, which the expander has just expanded to offset 0. It needs
     * the room that {@link io.rdbkit.encodings.Lzf#compress} does.
     *
     * @return the compressed length, or -1 if the source was too long for its copies to be kept
     */
    public int recompress(LzfExpander source, byte[] target, int targetOffset) {
        return hasShifts
                ? LzfRecompressor.compress(source, shifts, writer.array, writer.size, target, targetOffset)
                        - targetOffset
                : -1;
    }
}
