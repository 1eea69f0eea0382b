package io.rdbkit.inspector.damage.image;

import io.rdbkit.reader.decode.FileHeader;
import io.rdbkit.reader.decode.Layout;
import io.rdbkit.reader.decode.Opcode;
import io.rdbkit.reader.decode.Shape;
import io.rdbkit.reader.decode.StoredType;
import io.rdbkit.reader.resync.Image;
import io.rdbkit.reader.resync.KeyProfile;
import io.rdbkit.reader.resync.Landmarks;
import io.rdbkit.reader.resync.Probe;
import io.rdbkit.reader.resync.Trial;
import io.rdbkit.reader.resync.Window;
import java.io.Closeable;
import java.io.IOException;
import java.util.BitSet;
import java.util.function.IntPredicate;

/** Finds landmarks at the speed of a disk. The decoder only sees a type that is followed by a short name of text. */
final class LandmarkScan implements Closeable {
    private static final int SHORTEST_NAME = 2;
    private static final int LONGEST_NAME = 63;

    /** The most that a test on the window reads: a type, a length and a name. */
    private static final int LOOK_AHEAD = 2 + LONGEST_NAME;

    private static final int DEFLATE = 8;

    /**
     * A disk holds all kinds of files, and some have names in a row with a few bytes between them, as the constants of a
     * Java class have. So a key weighs by how real its value looks.
     */
    private static final int WEIGHT_FOR_A_FRAGMENT = 120;

    private static final int PACKED_VALUE_WEIGHT = 60;
    private static final int ORDINARY_VALUE_WEIGHT = 20;
    private static final int SHORT_BINARY_VALUE_WEIGHT = 1;
    private static final int SHORT_VALUE_BYTES = 32;

    private final Image image;
    private final Window window;
    private final Window values;
    private final Probe probe;
    private final Landmarks landmarks;
    private final Trial trial = new Trial();
    private final BytePatterns headers = headerPatterns();
    private final BytePatterns all;
    private final BitSet types = new BitSet();
    private final BitSet oneStringTypes = new BitSet();

    LandmarkScan(Image image, FileHeader assumed) {
        this.image = image;
        window = new Window(image);
        values = new Window(image);
        probe = new Probe(image, assumed);
        landmarks = new Landmarks(image, assumed);
        for (StoredType type : StoredType.values()) {
            if (type.isKnownTo(assumed.dialect())) {
                types.set(type.code());
                Layout layout = type.layout();
                oneStringTypes.set(
                        type.code(),
                        layout.shape() == Shape.STRING
                                || (layout.shape() == Shape.PACKED && layout.lead() == Layout.Lead.NONE));
            }
        }
        // A length from 32 up is also a character, and text is full of those after a tab or a line end.
        IntPredicate text = b -> b >= ' ' && b <= '~';
        all = headerPatterns()
                .add(types::get, b -> b >= SHORTEST_NAME && b < ' ', text, text)
                .add(b -> types.get(b) && !Character.isWhitespace(b), b -> b >= ' ' && b <= LONGEST_NAME, text, text);
    }

    private static BytePatterns headerPatterns() {
        return new BytePatterns()
                .add("REDIS")
                .add("VALKEY")
                .add(
                        b -> b == GzipMember.FIRST_BYTE,
                        b -> b == GzipMember.SECOND_BYTE,
                        b -> b == DEFLATE,
                        b -> b < ' ');
    }

    /** The first landmark of any kind from {@code from} on, or else the image's size. */
    long next(long from) throws IOException {
        return next(from, image.size(), all);
    }

    /** The first magic or gzipped snapshot from {@code from} up to {@code until}, or else {@code until}. */
    long nextHeader(long from, long until) throws IOException {
        return next(from, until, headers);
    }

    private long next(long from, long until, BytePatterns patterns) throws IOException {
        long limit = Math.min(until, image.size() - 1);
        for (long offset = from; offset < limit; ) {
            int start = window.indexOf(offset, Window.REACH);
            byte[] bytes = window.array();
            int end = start + (int) Math.min(Window.REACH, image.size() - offset);
            int stop = start + (int) Math.min(Window.REACH - LOOK_AHEAD, limit - offset);
            int lastEnd = Math.min(end, stop + BytePatterns.LENGTH - 1);
            for (int at = start; (at = patterns.find(bytes, at, lastEnd)) < stop; at++) {
                if (isLandmark(bytes, at, end, offset + at - start)) {
                    return offset + at - start;
                }
            }
            offset += stop - start;
        }
        return until;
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
        return mayLeadOn(bytes, at, end) && startsKeys(offset);
    }

    /** Spares the decoder most false keys: a string's length, or that of a packed value, must lead to some record. */
    private boolean mayLeadOn(byte[] bytes, int at, int end) {
        int value = at + 2 + bytes[at + 1];
        if (!oneStringTypes.get(bytes[at]) || value + 1 >= end || bytes[value] < 0) {
            return true;
        }
        int first = bytes[value];
        int next = first <= LONGEST_NAME
                ? value + 1 + first
                : value + 2 + ((first & LONGEST_NAME) << Byte.SIZE | (bytes[value + 1] & 0xFF));
        if (next + 2 >= end) {
            return true;
        }
        int code = bytes[next] & 0xFF;
        return code >= Opcode.IDLE || (types.get(code) && bytes[next + 1] > 0 && bytes[next + 2] != 0);
    }

    private boolean startsKeys(long start) throws IOException {
        probe.pass(start);
        int weight = 0;
        for (long at = start; weight < WEIGHT_FOR_A_FRAGMENT; at = trial.end()) {
            if (!probe.readNear(at, trial) && !(weight > 0 && KeyProfile.hasTextName(trial) && probe.finish(trial))) {
                return weight > ORDINARY_VALUE_WEIGHT
                        && trial.outcome() == Trial.Outcome.END
                        && landmarks.isLastEnd(at);
            }
            if (!trial.isKey() || !KeyProfile.hasTextName(trial)) {
                return false;
            }
            Probe.Evidence evidence = probe.examine(trial);
            if (evidence == Probe.Evidence.BROKEN) {
                return false;
            }
            weight += evidence == Probe.Evidence.STRUCTURE
                    ? PACKED_VALUE_WEIGHT
                    : evidence == Probe.Evidence.REAL_START || hasOrdinaryString(trial)
                            ? ORDINARY_VALUE_WEIGHT
                            : SHORT_BINARY_VALUE_WEIGHT;
        }
        return true;
    }

    /** Whether a key's value is a number, some text, or too long to be a few bytes between two names. */
    private boolean hasOrdinaryString(Trial key) throws IOException {
        long length = key.type() == StoredType.STRING ? probe.claimedLength(key) : -1;
        if (length < 0 || length >= SHORT_VALUE_BYTES) {
            return key.type() == StoredType.STRING;
        }
        for (long at = key.end() - length; at < key.end(); at++) {
            if ((byte) values.byteAt(at) < ' ') {
                return false;
            }
        }
        return length > 0;
    }

    @Override
    public void close() throws IOException {
        probe.close();
    }
}
