package io.rdbkit.converter.reshape;

import io.rdbkit.converter.LossKind;
import io.rdbkit.converter.edit.LibraryChoice;
import io.rdbkit.converter.report.Losses;
import io.rdbkit.converter.report.Note;
import io.rdbkit.converter.report.Tally;
import io.rdbkit.converter.rewrite.Router.Placement;
import io.rdbkit.converter.spill.KeyedHash;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.RecordKind;
import io.rdbkit.reader.buffer.Spool;
import io.rdbkit.reader.decode.RdbInput;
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

    private record ModuleAux(Bytes module, long phase) {}

    private record Digest(long high, long low) {}

    private final LibraryChoice libraries = new LibraryChoice();
    private final Set<Bytes> writtenLibraries = new HashSet<>();

    private final KeyedHash hash = KeyedHash.withRandomKey();
    private final Map<ModuleAux, Digest> chosen = new HashMap<>();
    private final Map<ModuleAux, Digest> latest = new HashMap<>();
    private final Set<ModuleAux> writtenAux = new HashSet<>();

    /** After a pass, which kept the first of each, chooses the last. Says whether that gives another output. */
    boolean preferLast() {
        boolean differs = libraries.preferLast() || !latest.equals(chosen);
        chosen.putAll(latest);
        return differs;
    }

    void beginSecondPass() {
        writtenLibraries.clear();
        writtenAux.clear();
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
            if (!isNew(new ModuleAux(module, phase), losses)) {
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
        LibraryChoice.Library library = libraries.meet(record);
        if (library.isKept()) {
            return writtenLibraries.add(library.name) ? Placement.HERE : Placement.NOWHERE;
        }
        losses.add(LossKind.DUPLICATE_FUNCTIONS, library.name);
        for (String function : libraries.clashesOf(library)) {
            tally.note(Note.FUNCTION_CLASH, function);
        }
        return Placement.NOWHERE;
    }

    /** Whether the record that was just hashed is the one to write. */
    private boolean isNew(ModuleAux aux, Losses losses) {
        Digest digest = new Digest(hash.high(), hash.low());
        latest.put(aux, digest);
        if (!chosen.computeIfAbsent(aux, unused -> digest).equals(digest)) {
            losses.add(LossKind.DUPLICATE_MODULE_AUX, aux.module);
            return false;
        }
        return writtenAux.add(aux);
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
