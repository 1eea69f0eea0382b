package io.rdbkit.inspector.damage.salvage;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.US_ASCII;

import io.rdbkit.converter.function.FunctionHeader;
import io.rdbkit.converter.function.FunctionLibrary;
import io.rdbkit.converter.report.Repeats;
import io.rdbkit.inspector.SalvageFinding.Kind;
import io.rdbkit.inspector.check.verify.DeepCheck;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.KeyHeader;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.RecordKind;
import io.rdbkit.reader.ValueType;
import io.rdbkit.reader.decode.RdbString;
import io.rdbkit.reader.decode.RecordDecoder;
import io.rdbkit.reader.resync.HoleScan;
import io.rdbkit.reader.resync.Landmarks;
import io.rdbkit.reader.resync.Probe;
import io.rdbkit.reader.resync.Resynchroniser;
import io.rdbkit.reader.resync.Trial;
import java.io.Closeable;
import java.io.IOException;
import java.util.Optional;

/** Checks each record of the runs deeply, and notes which are to be written and which are lost. */
final class Sifter implements Closeable {
    private static final byte[] SCRIPT_AUX = "lua".getBytes(US_ASCII);

    final Databases databases = new Databases();
    private final Sifted sifted;
    private final Probe probe;
    private final Landmarks landmarks;
    private final HoleScan holes;

    /** Whether the checksum or a verification shows that no record is false. */
    private final boolean isVouchedFor;

    private final RecordDecoder decoder;
    private final DeepCheck check = new DeepCheck();
    private final Trial trial = new Trial();
    private int newestVersion = 1;

    Sifter(Sifted sifted, Resynchroniser search) {
        this.sifted = sifted;
        probe = search.probe();
        landmarks = search.landmarks();
        holes = search.holes();
        isVouchedFor = sifted.proof != Sifted.Proof.NONE;
        decoder = sifted.newDecoder();
    }

    /** The oldest format that has all the kept records. */
    int newestVersion() {
        return newestVersion;
    }

    void sift(Run run, boolean mayHaveLostExpiry) throws IOException {
        long offset = run.start;
        while (offset < run.end) {
            sifted.point(decoder, offset, run.end, databases.current());
            long resumedAt = offset;
            try {
                while (decoder.next()) {
                    // KeyDB's member expiries mean nothing without the key before them.
                    boolean isOrphan = offset == resumedAt && decoder.kind() == RecordKind.MEMBER_EXPIRY;
                    offset = isOrphan ? skip() : keep(offset, doubtsAbout(offset, run, mayHaveLostExpiry));
                    resumedAt = isOrphan ? offset : resumedAt;
                }
                return;
            } catch (RdbException e) {
                if (isVouchedFor && e.kind() == RdbException.Kind.LIMIT) {
                    throw e;
                }
                offset = reject(offset, run.end, e);
            }
        }
    }

    private int doubtsAbout(long offset, Run run, boolean mayHaveLostExpiry) {
        boolean mayLackExpiry = mayHaveLostExpiry
                && offset == run.start
                && decoder.kind() == RecordKind.KEY
                && decoder.expiresAtMillis() == KeyHeader.NO_EXPIRY;
        return (mayLackExpiry ? Spans.SUSPECT_EXPIRY : 0)
                | (offset == run.suspectOffset ? Spans.BEFORE_DAMAGE : 0)
                | (databases.isGuess() && decoder.kind() != RecordKind.SELECT_DATABASE ? Spans.GUESSED_DATABASE : 0);
    }

    private long keep(long offset, int doubtsByPlace) throws IOException {
        check.takeWarnings();
        check.check(decoder);
        long end = skip();
        int doubts = doubtsByPlace | (decoder.kind() == RecordKind.KEY ? doubtsAboutValue(offset, end) : 0);
        switch (decoder.kind()) {
            case KEY -> {
                databases.countKey();
                newestVersion = Math.max(newestVersion, decoder.storedType().sinceVersion());
                addName(decoder.key(), offset, doubts);
            }
            case FUNCTION -> {
                if (!keepsFunction(offset, end)) {
                    return end;
                }
            }
            case SELECT_DATABASE -> databases.select(decoder.database());
            case RESIZE_HINT -> databases.hint(decoder.record().number(0));
            case AUX -> {
                // Cached scripts are no data, and a server exits on one that does not compile.
                if (!isVouchedFor && decoder.auxName().is(SCRIPT_AUX)) {
                    return end;
                }
            }
            default -> {}
        }
        sifted.spans.add(offset, end, databases.current(), doubts);
        return end;
    }

    /** A hole that lies wholly inside one string breaks nothing, and shows only by its bytes. */
    private int doubtsAboutValue(long start, long end) throws IOException {
        if (decoder.type() == ValueType.STREAM && !check.takeWarnings().isEmpty()) {
            return Spans.WARNED_OF;
        }
        if (sifted.proof == Sifted.Proof.CHECKSUM) {
            return 0;
        }
        return holes.hasZeros(start, end) ? Spans.HOLDS_ZEROS : holes.hasNoise(start, end) ? Spans.MAY_HOLD_NOISE : 0;
    }

    private long skip() throws IOException {
        decoder.value().skip();
        return decoder.input().offset();
    }

    private void addName(RdbString key, long offset, int doubts) throws IOException {
        sifted.names.begin().add(databases.current()).add(key.array(), key.offset(), (int) key.length());
        sifted.names.end(offset, doubts);
    }

    private void addName(int scope, byte[] name, long offset) throws IOException {
        sifted.names.begin().add(scope).add(name, 0, name.length);
        sifted.names.end(offset);
    }

    private boolean keepsFunction(long offset, long end) throws IOException {
        Bytes name = DeepCheck.functionName(decoder);
        if (!sifted.options.keepsFunctions()) {
            sifted.findings.addFunction(Kind.LOST_FUNCTION, offset, end, name, "left out as asked");
            return false;
        }
        if (!isVouchedFor && !isSourceText(decoder.functionCode())) {
            sifted.findings.addFunction(Kind.LOST_FUNCTION, offset, end, name, "its code is not text");
            sifted.findings.addRange(offset, end, "a function library whose code is not text");
            return false;
        }
        addName(Repeats.LIBRARIES, name.toByteArray(), offset);
        for (String function : FunctionLibrary.of(decoder).load().functionNames()) {
            addName(Repeats.FUNCTIONS, function.getBytes(US_ASCII), offset);
        }
        return true;
    }

    private static boolean isSourceText(RdbString code) {
        return code.copyFromMemory()
                .utf8()
                .chars()
                .noneMatch(c -> c == 0xFFFD || (c < ' ' && !Character.isWhitespace(c)));
    }

    /** Notes a record that has a sound outline and a bad inside, and returns its end. */
    private long reject(long offset, long runEnd, RdbException fault) throws IOException {
        long end = probe.read(offset, trial) ? Math.min(trial.end(), runEnd) : runEnd;
        String reason = "expected " + fault.expected() + ", found " + fault.found();
        sifted.findings.addRange(offset, end, reason);
        sifted.hasNoise |= !isVouchedFor && !holes.hasZeros(offset, end);
        if (trial.isKey()) {
            databases.countKey();
            loseKey(offset, end, trial.name(), reason, false);
        } else if (trial.kind() == RecordKind.FUNCTION) {
            Optional<FunctionHeader> header =
                    FunctionHeader.parse(new String(trial.name().toByteArray(), ISO_8859_1));
            if (header.isPresent()) {
                sifted.findings.addFunction(
                        Kind.LOST_FUNCTION, offset, end, Bytes.of(header.get().name()), reason);
            }
        }
        // Zeros use up a collection's count, and can leave its last two elements over.
        if (!isVouchedFor && end < runEnd && probe.read(end, trial) && landmarks.mayBeLastElements(trial)) {
            sifted.findings.addRange(end, trial.end(), reason);
            return Math.min(trial.end(), runEnd);
        }
        return end;
    }

    /** Notes the gap after a run. */
    void loseGap(Run run) throws IOException {
        boolean isCut = run.stop == Run.Stop.CUT;
        sifted.findings.addRange(run.end, run.gapEnd, isCut ? "the input ends inside a record" : "no sound records");
        sifted.hasNoise |= !isCut
                && !holes.hasZeros(
                        Math.min(run.end, run.suspectOffset == Run.NONE ? run.end : run.suspectOffset), run.gapEnd);
        if (run.ambiguousFrom != Run.NONE) {
            sifted.findings.addNameless(Kind.AMBIGUOUS_RANGE, run.ambiguousFrom, run.gapEnd, "");
        }
        if (run.lostKey != null) {
            databases.countKey();
            String reason = isCut
                    ? "the input ends inside it"
                    : run.isLostKeyWithheld ? "the damage may have begun in its name" : "the damage begins in it";
            loseKey(run.end, run.gapEnd, run.lostKey, reason, isCut);
        }
    }

    private void loseKey(long start, long end, Bytes name, String reason, boolean isCut) throws IOException {
        if (!sifted.options.keepsPartialValues() || !keepPart(start, end, isCut)) {
            sifted.findings.add(Kind.LOST_KEY, start, end, databases.current(), name, reason);
        }
    }

    private boolean keepPart(long start, long end, boolean isCut) throws IOException {
        int doubts = Spans.PARTIAL | (databases.isGuess() ? Spans.GUESSED_DATABASE : 0);
        // On a disk, zeros or other files follow a cut, and read as further elements.
        boolean isUnaltered = sifted.proof == Sifted.Proof.CHECKSUM
                || (isCut && !holes.hasZeros(start, end) && !holes.hasNoise(start, end));
        Spans.Span span = new Spans.Span(start, end, databases.current(), doubts | (isUnaltered ? Spans.UNALTERED : 0));
        RecordDecoder part = sifted.parts.open(span);
        if (part == null) {
            return false;
        }
        try {
            check.check(part);
        } catch (RdbException e) {
            return false;
        }
        newestVersion = Math.max(
                newestVersion,
                part.value().mayHaveElementExpiries() ? part.storedType().sinceVersion() : 1);
        addName(part.key(), start, doubts);
        sifted.spans.add(span);
        return true;
    }

    @Override
    public void close() throws IOException {
        try (decoder) {
            check.close();
        }
    }
}
