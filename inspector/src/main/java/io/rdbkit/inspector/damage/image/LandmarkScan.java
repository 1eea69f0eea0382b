package io.rdbkit.inspector.damage.image;

import io.rdbkit.reader.decode.FileHeader;
import io.rdbkit.reader.decode.StoredType;
import io.rdbkit.reader.resync.Image;
import io.rdbkit.reader.resync.KeyProfile;
import io.rdbkit.reader.resync.Landmarks;
import io.rdbkit.reader.resync.Probe;
import io.rdbkit.reader.resync.Trial;
import io.rdbkit.reader.resync.Window;
import java.io.Closeable;
import java.io.IOException;

/**
 * Finds landmarks at the speed of a disk. One bit says of each pair of bytes whether it can start one, and the decoder
 * only sees a type that is followed by a short name of text.
 */
final class LandmarkScan implements Closeable {
    private static final int SHORTEST_NAME = 2;
    private static final int LONGEST_NAME = 63;

    /** The most that a test on the window reads: a type, a length and a name. */
    private static final int LOOK_AHEAD = 2 + LONGEST_NAME;

    /** A disk holds all kinds of files, and some have a few strings in a row that read as keys. */
    private static final int WEIGHT_FOR_A_FRAGMENT = 6;

    private static final int PACKED_KEY_WEIGHT = 3;

    private final Image image;
    private final Window window;
    private final Probe probe;
    private final Landmarks landmarks;
    private final Trial trial = new Trial();
    private final long[] headerPairs = new long[(1 << Short.SIZE) / Long.SIZE];
    private final long[] allPairs;

    LandmarkScan(Image image, FileHeader assumed) {
        this.image = image;
        window = new Window(image);
        probe = new Probe(image, assumed);
        landmarks = new Landmarks(image, assumed);
        set(headerPairs, 'R', 'E');
        set(headerPairs, 'V', 'A');
        set(headerPairs, GzipMember.FIRST_BYTE, GzipMember.SECOND_BYTE);
        allPairs = headerPairs.clone();
        for (StoredType type : StoredType.values()) {
            // Three types are also a tab and the line ends, and a length from 32 up is also a character.
            int longest = Character.isWhitespace(type.code()) && type.code() <= '\r' ? ' ' - 1 : LONGEST_NAME;
            for (int length = SHORTEST_NAME; type.isKnownTo(assumed.dialect()) && length <= longest; length++) {
                set(allPairs, type.code(), length);
            }
        }
    }

    private static void set(long[] pairs, int first, int second) {
        int pair = first << Byte.SIZE | second;
        pairs[pair / Long.SIZE] |= 1L << (pair % Long.SIZE);
    }

    /** The first landmark of any kind from {@code from} on, or else the image's size. */
    long next(long from) throws IOException {
        return next(from, image.size(), allPairs);
    }

    /** The first magic or gzipped snapshot from {@code from} up to {@code until}, or else {@code until}. */
    long nextHeader(long from, long until) throws IOException {
        return next(from, until, headerPairs);
    }

    private long next(long from, long until, long[] pairs) throws IOException {
        long limit = Math.min(until, image.size() - 1);
        for (long offset = from; offset < limit; ) {
            int start = window.indexOf(offset, Window.REACH);
            byte[] bytes = window.array();
            int end = start + (int) Math.min(Window.REACH, image.size() - offset);
            int stop = start + (int) Math.min(Window.REACH - LOOK_AHEAD, limit - offset);
            for (int at = start; (at = nextPair(bytes, at, stop, pairs)) < stop; at++) {
                if (isLandmark(bytes, at, end, offset + at - start)) {
                    return offset + at - start;
                }
            }
            offset += stop - start;
        }
        return until;
    }

    private static int nextPair(byte[] bytes, int from, int to, long[] pairs) {
        for (int at = from; at < to; at++) {
            int pair = (bytes[at] & 0xFF) << Byte.SIZE | (bytes[at + 1] & 0xFF);
            if ((pairs[pair >>> 6] & 1L << pair) != 0) {
                return at;
            }
        }
        return to;
    }

    private boolean isLandmark(byte[] bytes, int at, int end, long offset) throws IOException {
        int length = bytes[at + 1] & 0xFF;
        if (length > LONGEST_NAME) {
            return length == GzipMember.SECOND_BYTE
                    ? GzipMember.startsSnapshot(image, offset)
                    : Landmarks.isMagic(bytes, at, end);
        }
        for (int i = at + 2; i < at + 2 + length; i++) {
            if (i >= end || bytes[i] < ' ') {
                return false;
            }
        }
        return startsKeys(offset);
    }

    private boolean startsKeys(long start) throws IOException {
        probe.pass(start);
        int weight = 0;
        for (long at = start; weight < WEIGHT_FOR_A_FRAGMENT; at = trial.end()) {
            if (!probe.readNear(at, trial) && !(weight > 0 && KeyProfile.hasTextName(trial) && probe.finish(trial))) {
                return weight > 1 && trial.outcome() == Trial.Outcome.END && landmarks.isLastEnd(at);
            }
            if (!trial.isKey() || !KeyProfile.hasTextName(trial)) {
                return false;
            }
            Probe.Evidence evidence = probe.examine(trial);
            if (evidence == Probe.Evidence.BROKEN) {
                return false;
            }
            weight += evidence == Probe.Evidence.STRUCTURE ? PACKED_KEY_WEIGHT : 1;
        }
        return true;
    }

    @Override
    public void close() throws IOException {
        probe.close();
    }
}
