package io.rdbkit.reader.resync;

import io.rdbkit.reader.Dialect;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.RecordKind;
import io.rdbkit.reader.decode.FileHeader;
import io.rdbkit.reader.decode.Opcode;
import io.rdbkit.reader.decode.RdbInput;
import io.rdbkit.reader.decode.RdbString;
import io.rdbkit.reader.decode.RecordDecoder;
import java.io.Closeable;
import java.io.IOException;
import java.util.Map;

/**
 * Has the decoder try the bytes at any offset as a record.
 *
 * <p>All work is counted, and may not exceed a fixed multiple of the image's size. Once that is spent, a trial looks
 * only a few hundred bytes ahead, until the search has moved on and earned more. That keeps any search linear.
 */
public final class Probe implements Closeable {
    /** What a look inside a framed value shows. */
    public enum Evidence {
        /** It does not decode. */
        BROKEN,
        /** Almost any bytes would have decoded. */
        NONE,
        /** It starts with text, or is compressed data that expands: at least its start is real. */
        REAL_START,
        /** It has sizes and counts that agree with each other, which no accident gives. */
        STRUCTURE
    }

    /** The decoder keeps every template that it reads, so none is tried in an older format, where it can only be noise. */
    public static final int FIRST_VERSION_WITH_TEMPLATES = 15;

    private static final int WORK_PER_BYTE_PASSED = 32;
    private static final int WORK_PER_BYTE_OF_IMAGE = 8;
    private static final long STARTING_WORK = 16L << 20;
    private static final int LEAST_REACH = 256;

    /** Copying a byte into memory is this much cheaper than decoding it. */
    private static final int LOADS_PER_WORK = 8;

    /** Names, aux fields and functions are held whole, so their claims are followed no further than this. */
    private static final int MAX_HEADER_BYTES = 8 << 20;

    private static final int STREAM_START_WORK = 8 * 1024;

    private final Image image;
    private final Window window;
    private final RecordDecoder decoder;
    private final RecordDecoder untouched;
    private final RdbInput in;
    private long work;
    private long passed;
    private long loadsCharged;
    private long leapsCharged;

    public Probe(Image image, FileHeader header) {
        this.image = image;
        window = new Window(image);
        // KeyDB's member expiries stay records of their own, so that a header can be read without its value.
        Dialect dialect = header.dialect() == Dialect.KEYDB ? Dialect.REDIS : header.dialect();
        decoder = RecordDecoder.detached(image.name(), new FileHeader(header.version(), dialect, Map.of()));
        untouched = decoder.fork();
        in = decoder.input();
        in.useForTrials();
    }

    /** Finds the outline of the record at {@code offset}, however long it is, and says whether it has one. */
    public boolean read(long offset, Trial trial) throws IOException {
        if (!readNear(offset, trial) && trial.outcome == Trial.Outcome.CUT) {
            if (trial.kind == null && isCutByReach(offset)) {
                frameFromStream(trial, Math.min(MAX_HEADER_BYTES, allowance()), true);
            }
            finish(trial);
        }
        return trial.isFramed();
    }

    /** Like {@link #read}, but a long record is left {@link Trial.Outcome#CUT}, for {@link #finish}. */
    public boolean readNear(long offset, Trial trial) throws IOException {
        trial.start = offset;
        trial.kind = null;
        int first = window.byteAt(offset);
        if (first < 0 || first == Opcode.END) {
            trial.outcome = first < 0 ? Trial.Outcome.CUT : Trial.Outcome.END;
            trial.opening = -1;
            return false;
        }
        trial.opening = KeyProfile.opening(window.array(), pointAt(offset));
        if (first == Opcode.HASH_TEMPLATE && decoder.rdbVersion() < FIRST_VERSION_WITH_TEMPLATES) {
            trial.outcome = Trial.Outcome.BROKEN;
            return false;
        }
        try {
            readHeader(trial);
            skipValue(trial);
        } catch (RdbException e) {
            fail(trial, e);
        }
        charge(offset);
        return trial.isFramed();
    }

    /** Follows a value that was too long for {@link #readNear}. */
    public boolean finish(Trial trial) throws IOException {
        if (trial.outcome == Trial.Outcome.CUT && trial.kind != null && isCutByReach(trial.start)) {
            frameFromStream(trial, allowance(), false);
        }
        return trial.isFramed();
    }

    private boolean isCutByReach(long offset) {
        return offset + reach() < image.size();
    }

    private void frameFromStream(Trial trial, long maxByteCount, boolean headerOnly) throws IOException {
        if (maxByteCount < STREAM_START_WORK) {
            trial.outcome = Trial.Outcome.BROKEN;
            return;
        }
        in.pointAt(image.open(trial.start, trial.start + maxByteCount), trial.start);
        restart();
        try {
            if (headerOnly) {
                readHeader(trial);
            } else {
                decoder.frameNext();
                skipValue(trial);
            }
        } catch (RdbException e) {
            fail(trial, e);
        }
        work += STREAM_START_WORK;
        charge(trial.start);
    }

    private void readHeader(Trial trial) throws IOException {
        if (!decoder.next()
                || (decoder.kind() != RecordKind.KEY && !decoder.prefix().isEmpty())) {
            throw in.damage(trial.start, "a key after its prefix", "another record");
        }
        trial.kind = decoder.kind();
        trial.valueStart = in.offset();
        switch (decoder.kind()) {
            case KEY -> {
                trial.type = decoder.storedType();
                trial.expiresAtMillis = decoder.expiresAtMillis();
                keepName(decoder.key(), trial);
            }
            case AUX -> keepName(decoder.auxName(), trial);
            case FUNCTION -> keepName(decoder.functionCode(), trial);
            default -> trial.number = decoder.record().number(0);
        }
    }

    private void keepName(RdbString name, Trial trial) {
        trial.hasIntegerName = name.isInteger();
        trial.nameLength = (int) name.length();
        System.arraycopy(name.array(), name.offset(), trial.name, 0, trial.keptNameLength());
        work += name.form() == RdbString.Form.LZF ? trial.nameLength : 0;
    }

    private void skipValue(Trial trial) throws IOException {
        decoder.value().skip();
        trial.end = in.offset();
        trial.outcome = Trial.Outcome.FRAMED;
    }

    private void fail(Trial trial, RdbException failure) {
        trial.end = in.offset();
        trial.outcome = failure.kind() == RdbException.Kind.TRUNCATED ? Trial.Outcome.CUT : Trial.Outcome.BROKEN;
    }

    /** Decodes the start of a framed key's value. */
    public Evidence examine(Trial key) throws IOException {
        pointAt(key.start);
        ValueSample sample = new ValueSample();
        try {
            decoder.next();
            sample.take(decoder);
            return sample.evidence();
        } catch (RdbException e) {
            return e.kind() == RdbException.Kind.TRUNCATED ? sample.evidence() : Evidence.BROKEN;
        } finally {
            work += sample.expandedByteCount();
            charge(key.start);
        }
    }

    /** The length that a string key's value claims, or -1 if it is an integer or has no length. */
    public long claimedLength(Trial key) throws IOException {
        pointAt(key.start);
        try {
            decoder.next();
            return decoder.value().peekStringLength();
        } catch (RdbException e) {
            return -1;
        }
    }

    private int pointAt(long offset) throws IOException {
        int count = (int) Math.min(reach(), image.size() - offset);
        int index = window.indexOf(offset, count);
        in.pointAt(window.array(), index, index + count, offset);
        restart();
        return index;
    }

    private void restart() {
        decoder.adoptState(untouched);
        decoder.resume(0, RecordDecoder.FRAMING);
    }

    /** Earns work for the bytes before {@code offset}, which a search has left behind. */
    public void pass(long offset) {
        passed = Math.max(passed, offset);
    }

    /** Whether there is work to spare for checks that can be done without. */
    boolean hasWorkToSpare() {
        return allowance() > 0;
    }

    private long allowance() {
        return STARTING_WORK + WORK_PER_BYTE_OF_IMAGE * image.size() + WORK_PER_BYTE_PASSED * passed - work;
    }

    private int reach() {
        return (int) Math.max(LEAST_REACH, Math.min(Window.REACH, allowance()));
    }

    private void charge(long trialStart) {
        work += in.offset() - trialStart - (in.leaptByteCount() - leapsCharged);
        work += (window.loadedByteCount() - loadsCharged) / LOADS_PER_WORK;
        leapsCharged = in.leaptByteCount();
        loadsCharged = window.loadedByteCount();
    }

    /** Roughly how many bytes have been decoded, over all trials. */
    public long work() {
        return work;
    }

    @Override
    public void close() throws IOException {
        decoder.close();
    }
}
