package io.rdbkit.converter.edit;

import io.rdbkit.converter.ConvertOptions;
import io.rdbkit.converter.ExpiryPolicy;
import io.rdbkit.converter.KeyTransform;
import io.rdbkit.converter.LossKind;
import io.rdbkit.converter.report.Losses;
import io.rdbkit.converter.report.Note;
import io.rdbkit.converter.report.Tally;
import io.rdbkit.converter.spill.Places;
import io.rdbkit.converter.target.Expiries;
import io.rdbkit.reader.buffer.OutputBuffer;
import io.rdbkit.reader.decode.FileHeader;
import io.rdbkit.reader.decode.RdbString;
import io.rdbkit.reader.decode.RecordDecoder;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import org.jspecify.annotations.Nullable;

/**
 * One worker's way from the records of an input to those of an output. It changes the current record in place, so
 * whatever then reads the decoder sees the edited key, and a value that no edit touches is still copied as stored.
 *
 * <p>The order is: filter, transform, dropped modules, expiry, mask and scrub, rename, move.
 */
public final class Editor implements Closeable {
    /** How much of a value an editor changes. */
    public enum Depth {
        /** Nothing: only the keys' names and databases are wanted. */
        NAMES,
        /** All but the expiries of fields and members, which a conversion changes as it rewrites them. */
        VALUES,
        VALUES_AND_EXPIRIES
    }

    private final Edits edits;
    private final ConvertOptions options;
    private final Expiries expiries;
    private final PrefixRules ownPrefixes;
    private final Tally tally;
    private final Losses losses;
    private final DroppedModules modules;
    private final boolean mayRename;
    private final @Nullable TransformedKey transformed;
    private final @Nullable ValueEditor values;

    // The second renaming reads the result of the first, so each has its own place for a name.
    private final OutputBuffer commonBuffer = new OutputBuffer(OutputStream.nullOutputStream(), Integer.MAX_VALUE);
    private final OutputBuffer ownBuffer = new OutputBuffer(OutputStream.nullOutputStream(), Integer.MAX_VALUE);
    private final RdbString commonName = new RdbString();
    private final RdbString ownName = new RdbString();

    /** The keys that give way to another of the same name, unless the caller sees to those. */
    Places.@Nullable Cursor losers;

    /** What it leaves out and changes is counted in {@code tally} and {@code losses}. */
    public Editor(Edits edits, int input, FileHeader header, Depth depth, Tally tally, Losses losses) {
        this.edits = edits;
        this.tally = tally;
        this.losses = losses;
        options = edits.options;
        expiries = new Expiries(options.expiryPolicy(), header);
        ownPrefixes = edits.prefixesByInput.get(input);
        modules = new DroppedModules(options, tally);
        KeyTransform transform = options.transform().orElse(null);
        transformed = transform == null ? null : new TransformedKey(transform, options.usesLzf());
        mayRename = transform != null
                || !options.renamedPrefixes().isEmpty()
                || !options.renamedPrefixesByInput().isEmpty();
        boolean retimes = depth == Depth.VALUES_AND_EXPIRIES && !expiries.keepsAll();
        values = retimes || (depth != Depth.NAMES && options.scrubs())
                ? new ValueEditor(edits, retimes ? expiries : null, tally)
                : null;
    }

    /** Edits the current record, of any kind, and says whether the output should have it. Its value stays unread. */
    public boolean keeps(RecordDecoder record) throws IOException {
        return switch (record.kind()) {
            case KEY -> keepsKey(record);
            case FUNCTION -> options.filter().acceptsFunctions() || leaveOut(Note.FILTERED_FUNCTIONS);
            case MODULE_AUX -> keepsModuleAux(record);
            // It hides whole slots, and renamed keys are in other slots.
            case SLOT_IMPORT -> !mayRename || lose(LossKind.SLOT_IMPORTS);
            case MEMBER_EXPIRY -> keepsLoneExpiry();
            default -> true;
        };
    }

    private boolean keepsKey(RecordDecoder key) throws IOException {
        if (!options.filter().accepts(key)) {
            return leaveOut(Note.FILTERED_KEYS);
        }
        boolean isMasked = edits.maskedKeys.matches(key.key());
        if (transformed != null && !transformed.keeps(key)) {
            return leaveOut(Note.DROPPED_KEYS);
        }
        if (expiries.drops(key.expiresAtMillis())) {
            return leaveOut(Note.EXPIRED_KEYS);
        }
        if (modules.dropsKey(key)) {
            return false;
        }
        modules.dropMetadata(key.prefix());
        key.prefix().setExpiry(expiries.apply(key.expiresAtMillis()));
        if (values != null && !values.keeps(key, isMasked)) {
            return leaveOut(Note.EXPIRED_KEYS);
        }
        relocate(key);
        if (losers != null && losers.contains(key.offset())) {
            losses.add(LossKind.DUPLICATE_KEYS, key.key());
            return false;
        }
        return true;
    }

    private void relocate(RecordDecoder key) throws IOException {
        boolean isRenamed = edits.prefixes.rename(key, commonBuffer, commonName);
        if (ownPrefixes.rename(key, ownBuffer, ownName) || isRenamed) {
            tally.note(Note.RENAMED_KEYS, 1);
        }
        if (!options.movedDatabases().isEmpty()) {
            key.moveTo(options.movedDatabases().getOrDefault(key.database(), key.database()));
        }
    }

    private boolean keepsModuleAux(RecordDecoder record) {
        if (modules.dropsAux(record)) {
            return false;
        }
        if (options.masking().isPresent()) {
            tally.note(Note.UNMASKED_MODULE_DATA, record.module().name());
        }
        return true;
    }

    /** The record names a member of a key that has gone by, so it cannot follow that key's edits. */
    private boolean keepsLoneExpiry() {
        if (options.expiryPolicy().action() == ExpiryPolicy.Action.STRIP) {
            return false;
        }
        return (values == null && transformed == null) || lose(LossKind.MEMBER_EXPIRIES);
    }

    private boolean leaveOut(Note reason) {
        tally.note(reason, 1);
        return false;
    }

    private boolean lose(LossKind kind) {
        losses.add(kind, 1);
        return false;
    }

    @Override
    public void close() throws IOException {
        try (transformed) {
            if (values != null) {
                values.close();
            }
        }
    }
}
