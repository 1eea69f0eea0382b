package io.rdbkit.reader.resync;

import io.rdbkit.reader.RecordKind;
import io.rdbkit.reader.decode.FileHeader;
import io.rdbkit.reader.decode.StoredType;
import java.io.Closeable;
import java.io.IOException;
import java.util.EnumMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Finds the next real record after damage, in fixed memory. Searches that move forward through an image take time
 * linear in its size, all together.
 *
 * <pre>
 * try (Image image = Image.open(source); Resynchroniser search = new Resynchroniser(image, header)) {
 *     search.learn(FileHeader.SIZE, damagedRecord);
 *     long offset = search.next(damagedRecord + 1);
 *     decoder.input().pointAt(image.open(offset, image.size()), offset);
 *     decoder.resume(database, Long.MAX_VALUE);
 * }
 * </pre>
 */
public final class Resynchroniser implements Closeable {
    /** What {@link #next} returns when no record follows. */
    public static final long NONE = -1;

    private static final int KEYS_TO_LEARN = 4096;

    /** The longest string that a server takes by default, and so the longest snapshot inside a value. */
    public static final long MAX_STRING_BYTES = 512L << 20;

    private static final int RESUMPTION_BYTES = 64 * 1024;

    private final Image image;
    private final Window window;
    private final Probe probe;
    private final KeyProfile profile = new KeyProfile();
    private final Landmarks landmarks;
    private final Overruns overruns;
    private final Chain chain;
    private final ElementRuns elementRuns;
    private final NestedSnapshots nested;
    private final HoleScan holes;
    private final Map<StoredType, RowProbe> rowProbes = new EnumMap<>(StoredType.class);
    private final Trial trial = new Trial();
    private final @Nullable StoredType[] types = new StoredType[256];

    /** Keys of a new kind have been followed to this offset. */
    private long newKindUntil;

    /** Where this search has yet to look for the start of a run of elements. */
    private long runsUnseenFrom;

    /** The header says how to read the records. It need not be in the image. */
    public Resynchroniser(Image image, FileHeader header) throws IOException {
        this.image = image;
        window = new Window(image);
        probe = new Probe(image, header);
        landmarks = new Landmarks(image, header);
        overruns = new Overruns(image, probe, profile, landmarks);
        chain = new Chain(probe, profile, overruns, landmarks);
        elementRuns = new ElementRuns(image, window, header);
        nested = new NestedSnapshots(image, window, probe, profile, landmarks);
        holes = new HoleScan(image);
        for (StoredType type : StoredType.values()) {
            types[type.code()] = type.isKnownTo(header.dialect()) ? type : types[type.code()];
        }
    }

    /** Learns what keys look like from the first few thousand records in a range, which makes later searches surer. */
    public void learn(long start, long end) throws IOException {
        long offset = start;
        for (int count = 0; count < KEYS_TO_LEARN && probe.read(offset, trial) && trial.end < end; count++) {
            // What follows a false record may be false too. Binary names are learnt where a search meets them.
            if (trial.isKey() && !KeyProfile.hasTextName(trial)) {
                return;
            }
            if (!landmarks.mayBeLastElements(trial)) {
                profile.learn(trial);
            }
            // A hole moves a collection's end, perhaps to where rows read as keys.
            if (holes.hasZeros(trial.start, trial.end)
                    || (RowProbe.canRead(trial.type) && holes.hasNoise(trial.start, trial.end))) {
                return;
            }
            offset = trial.end;
        }
    }

    /**
     * The first offset from {@code from} on where several consistent records start, or {@link #NONE}. Start just after
     * the damaged record's first byte, not at the error: a damaged length may have led the decoder past real records.
     */
    public long next(long from) throws IOException {
        return next(from, image.size());
    }

    /** Like {@link #next(long)}, for a record that starts before {@code until}. */
    public long next(long from, long until) throws IOException {
        long offset = from;
        runsUnseenFrom = from;
        long limit = Math.min(until, image.size());
        while ((offset = nextCandidate(offset, limit)) < limit) {
            probe.pass(offset);
            long onward = skipFalseRecords(offset);
            if (onward == offset) {
                return offset;
            }
            offset = onward;
        }
        return NONE;
    }

    /** Returns the same offset if real records start there, or else where to look next. */
    private long skipFalseRecords(long offset) throws IOException {
        int first = window.byteAt(offset);
        if (first == 'R' || first == 'V') {
            return nested.skipFromHeader(offset);
        }
        Chain.Verdict verdict = chain.judge(offset);
        // Looking now and then where no chain starts spares the search the rest of a long run.
        if (verdict != Chain.Verdict.FALSE || offset > runsUnseenFrom + Window.REACH / 8) {
            long runEnd = elementRuns.endOfRunOver(chain.first(), runsUnseenFrom);
            runsUnseenFrom = Math.max(offset + 1, runEnd);
            if (runEnd != ElementRuns.NONE) {
                return runEnd;
            }
        }
        if (verdict == Chain.Verdict.NEW_KIND) {
            boolean isSurprising = profile.foreseesNames() && chain.startsUnfamiliar();
            long resumption = isSurprising ? whereKnownKeysResume(offset) : NONE;
            if (resumption != NONE) {
                return resumption;
            }
            verdict = chain.judge(offset) == Chain.Verdict.NEW_KIND && chain.learnNewKeys()
                    ? Chain.Verdict.REAL
                    : Chain.Verdict.FALSE;
        }
        if (verdict == Chain.Verdict.FALSE) {
            return offset + 1;
        }
        return nested.skipHeadless(offset);
    }

    /**
     * Keys of a new kind belong to another database. If the known kind takes over again where they stop, they were
     * only the elements of some value.
     */
    private long whereKnownKeysResume(long start) throws IOException {
        if (start < newKindUntil) {
            return NONE;
        }
        long last = start;
        long offset = start;
        while (probe.read(offset, trial)
                && trial.isKey()
                && !trial.isBlank()
                && profile.likeness(trial) != KeyProfile.Likeness.FAMILIAR) {
            last = offset;
            offset = trial.end;
        }
        newKindUntil = offset;
        if (last == start || (trial.isFramed() && trial.kind == RecordKind.SELECT_DATABASE)) {
            return NONE;
        }
        long until = Math.min(image.size(), offset + RESUMPTION_BYTES);
        for (long at = last + 1; (at = nextCandidate(at, until)) < until && probe.hasWorkToSpare(); at++) {
            if (chain.judge(at) == Chain.Verdict.REAL) {
                return chain.isFamiliar() ? at : NONE;
            }
        }
        return NONE;
    }

    /** Spares the decoder the offsets that cannot start a record, which are nearly all, and all in a run of zeros. */
    private long nextCandidate(long from, long until) throws IOException {
        long offset = from;
        while (offset < Math.min(until, image.size() - 1)) {
            int start = window.indexOf(offset, Window.REACH);
            byte[] bytes = window.array();
            int end = start + (int) Math.min(Window.REACH, image.size() - offset);
            int stop = offset + Window.REACH < image.size() ? end - FileHeader.SIZE : end - 1;
            stop = (int) Math.min(stop, start + until - offset);
            for (int at = start; at < stop; at++) {
                int code = bytes[at] & 0xFF;
                if (types[code] != null
                        ? mayStartName(bytes[at + 1] & 0xFF)
                        : landmarks.mayStartRecord(code) || Landmarks.isMagic(bytes, at, end)) {
                    return offset + at - start;
                }
            }
            offset += stop - start;
        }
        return until;
    }

    /** A search does not start at an empty name, nor at a stored one of a kilobyte or more. */
    private static boolean mayStartName(int code) {
        return (code > 0 && code < 0x44) || (code >= 0xC0 && code <= 0xC3);
    }

    /** Whether a framed record has swallowed real ones, because its damaged length happens to end where one does. */
    public boolean hidesRecords(Trial record) throws IOException {
        return overruns.hidesRecords(record);
    }

    /** Whether a record is only the rest of the array, stream or module value before it, which has ended too soon. */
    public boolean isRestOf(Trial key, Trial record) throws IOException {
        return ElementRuns.hasRuns(key) && elementRuns.endOfRunOver(record, 0) != ElementRuns.NONE;
    }

    /** The unsigned byte at an offset, or -1 beyond the end. */
    public int byteAt(long offset) throws IOException {
        return window.byteAt(offset);
    }

    /** The type that the byte at an offset would stand for, or null. */
    public @Nullable StoredType typeAt(long offset) throws IOException {
        return offset < image.size() ? types[window.byteAt(offset)] : null;
    }

    /** The probe for the rows of a type that it {@linkplain RowProbe#canRead can read}. */
    public RowProbe rows(StoredType type) throws IOException {
        RowProbe rows = rowProbes.get(type);
        if (rows == null) {
            rows = new RowProbe(image, window, type);
            rowProbes.put(type, rows);
        }
        return rows;
    }

    public NestedSnapshots nestedSnapshots() {
        return nested;
    }

    public HoleScan holes() {
        return holes;
    }

    public Probe probe() {
        return probe;
    }

    public KeyProfile profile() {
        return profile;
    }

    public Landmarks landmarks() {
        return landmarks;
    }

    @Override
    public void close() throws IOException {
        probe.close();
    }
}
