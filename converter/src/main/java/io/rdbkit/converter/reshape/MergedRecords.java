package io.rdbkit.converter.reshape;

import io.rdbkit.converter.LossKind;
import io.rdbkit.converter.function.FunctionCode;
import io.rdbkit.converter.report.Labels;
import io.rdbkit.converter.report.Losses;
import io.rdbkit.converter.report.Note;
import io.rdbkit.converter.report.Tally;
import io.rdbkit.converter.rewrite.Router.Placement;
import io.rdbkit.converter.spill.KeyedHash;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.RecordKind;
import io.rdbkit.reader.buffer.Spool;
import io.rdbkit.reader.decode.RdbInput;
import io.rdbkit.reader.decode.RdbString;
import io.rdbkit.reader.decode.RecordDecoder;
import java.io.IOException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/**
 * Reconciles the records of a merge that are not keys. A library, or a module's own data, is written once if it is
 * the same wherever it occurs, as it is in the shards of one cluster. Otherwise it is a duplicate.
 */
final class MergedRecords {
    /** A module saves its own data once before the keys, once after them, or both. */
    private static final int AFTER_KEYS = 2;

    /** Enough for an opcode and three lengths. */
    private static final int MODULE_AUX_HEAD_SIZE = 28;

    /** The aux field that holds a cached script. Unlike the others, it does not describe its file. */
    private static final Bytes SCRIPT_AUX = Bytes.of("lua");

    /** What the tables take for a library or a function, besides its name. */
    private static final int HEAP_FOR_EACH_NAME = 200;

    private static final long MAX_HEAP = Runtime.getRuntime().maxMemory() / 3;

    private record Identity(LossKind kind, Bytes name, long phase) {}

    private record Digest(long high, long low) {}

    private final KeyedHash hash = KeyedHash.withRandomKey();
    private final Map<Identity, Digest> chosen = new HashMap<>();
    private final Map<Identity, Digest> latest = new HashMap<>();
    private final Set<Identity> written = new HashSet<>();
    private final Set<String> functionNames = new HashSet<>();
    private long heapBytes;

    /** Whether keeping the last of each would give another output than the pass has, which kept the first. */
    boolean lastDiffers() {
        return !latest.equals(chosen);
    }

    void beginSecondPass(boolean keepsLast) {
        if (keepsLast) {
            chosen.putAll(latest);
        }
        written.clear();
        functionNames.clear();
        heapBytes = 0;
    }

    Placement place(RecordDecoder record, Spool rewritten, boolean isInFirstInput, Losses losses, Tally tally)
            throws IOException {
        if (record.kind() == RecordKind.FUNCTION) {
            return placeLibrary(record, losses, tally);
        }
        if (record.kind() == RecordKind.MODULE_AUX) {
            long phase = phaseOf(record, rewritten);
            hash.begin().add(rewritten.open(), rewritten.length()).end();
            Bytes module = Bytes.of(record.module().name());
            if (!isNew(new Identity(LossKind.DUPLICATE_MODULE_AUX, module, phase), losses)) {
                return Placement.NOWHERE;
            }
            return phase == AFTER_KEYS ? Placement.AT_END : Placement.HERE;
        }
        if (record.kind() == RecordKind.AUX
                && !isInFirstInput
                && !record.auxName().toBytes().equals(SCRIPT_AUX)) {
            tally.note(Note.LATER_AUX_FIELDS, 1);
            return Placement.NOWHERE;
        }
        return Placement.HERE;
    }

    private Placement placeLibrary(RecordDecoder record, Losses losses, Tally tally) throws IOException {
        RdbString code = record.functionCode();
        FunctionCode library = new FunctionCode(code);
        hash.begin().add(code.open(), code.length()).end();
        if (!isNew(new Identity(LossKind.DUPLICATE_FUNCTIONS, library.name(), 0), losses)) {
            return Placement.NOWHERE;
        }
        reserve(library.name().length(), record);
        for (String name : library.functionNames()) {
            reserve(name.length(), record);
            if (!functionNames.add(name)) {
                tally.note(Note.FUNCTION_CLASH, name);
            }
        }
        return Placement.HERE;
    }

    /** Libraries come first in a file, so too many are refused before its keys are read. */
    private void reserve(int nameLength, RecordDecoder record) throws RdbException {
        heapBytes += HEAP_FOR_EACH_NAME + nameLength;
        if (heapBytes > MAX_HEAP) {
            throw record.input()
                    .error(
                            RdbException.Kind.LIMIT,
                            record.offset(),
                            "function libraries whose names fit a third of the Java heap",
                            "over " + Labels.count(written.size() - 1, "library"))
                    .advise("Give Java more memory, as in JAVA_OPTS=-Xmx1g, or leave them out with --no-functions.");
        }
    }

    /** Whether the record that was just hashed is the one to write. */
    private boolean isNew(Identity identity, Losses losses) {
        Digest digest = new Digest(hash.high(), hash.low());
        latest.put(identity, digest);
        if (!chosen.computeIfAbsent(identity, unused -> digest).equals(digest)) {
            losses.add(identity.kind, identity.name);
            return false;
        }
        return written.add(identity);
    }

    private static long phaseOf(RecordDecoder record, Spool rewritten) throws IOException {
        byte[] head = rewritten.open().readNBytes(MODULE_AUX_HEAD_SIZE);
        try (RecordDecoder copy = RecordDecoder.detached(record.sourceName(), record.header())) {
            RdbInput in = copy.input();
            in.pointAt(head, 1, head.length, record.offset() + 1);
            in.readLength("module type");
            in.readLength("tag of the module's loading phase");
            return in.readLength("module's loading phase");
        }
    }
}
