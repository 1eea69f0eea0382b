package io.rdbkit.inspector.check.diff;

import static java.util.Objects.requireNonNull;

import io.rdbkit.converter.ConvertOptions;
import io.rdbkit.converter.DuplicatePolicy;
import io.rdbkit.converter.ExpiryPolicy;
import io.rdbkit.converter.LossKind;
import io.rdbkit.converter.Masking;
import io.rdbkit.converter.edit.DroppedModules;
import io.rdbkit.converter.edit.LibraryChoice;
import io.rdbkit.converter.edit.Mask;
import io.rdbkit.converter.edit.TransformedKey;
import io.rdbkit.converter.function.FunctionCode;
import io.rdbkit.converter.target.Abilities;
import io.rdbkit.converter.target.Expiries;
import io.rdbkit.converter.target.Feature;
import io.rdbkit.inspector.Difference.Subject;
import io.rdbkit.reader.ByteView;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.KeyHeader;
import io.rdbkit.reader.ValueType;
import io.rdbkit.reader.decode.FileHeader;
import io.rdbkit.reader.decode.KeyPrefix;
import io.rdbkit.reader.decode.Limits;
import io.rdbkit.reader.decode.RdbString;
import io.rdbkit.reader.decode.RecordDecoder;
import io.rdbkit.reader.match.GlobSet;
import java.io.IOException;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.io.IOUtils;
import org.jspecify.annotations.Nullable;

/**
 * The input of a conversion, seen as the output should be. It works the edits out afresh, and shares with the converter
 * only the mask of a single value, the arithmetic of expiries, the choice among libraries, and the means to run a
 * caller's filter and transform.
 */
final class ConvertedView extends View {
    private final Expectation expected;
    private final ConvertOptions options;
    private final int input;
    private final FileHeader header;
    private final Expiries expiries;
    private final boolean correctsCounters;
    private final BitSet ownedSlots = new BitSet();
    private final GlobSet maskedKeys;
    private final GlobSet maskedFields;

    /** Null unless some libraries gave way to others. */
    private final @Nullable LibraryChoice libraries;

    // Each walk has its own of these.
    private final RdbString name = new RdbString();
    private @Nullable TransformedKey transformed;
    private @Nullable Mask mask;
    private boolean isKeyMasked;

    ConvertedView(Expectation expected, int input, FileHeader header, @Nullable LibraryChoice libraries) {
        super(expected.options().filter(), expected.losses(), expected.timing());
        this.expected = expected;
        this.input = input;
        this.header = header;
        this.libraries = libraries;
        options = expected.options();
        expiries = new Expiries(options.expiryPolicy(), header);
        correctsCounters = new Abilities(expected.target()).has(Feature.CHECKED_STREAM_COUNTERS);
        if (!includes(LossKind.UNOWNED_SLOTS)) {
            expected.parts().forEach(part -> ownedSlots.or(Expectation.slotsOf(part)));
        }
        maskedKeys = new GlobSet(options.masking().map(Masking::keyGlobs).orElse(List.of()));
        maskedFields = new GlobSet(options.masking().map(Masking::fieldGlobs).orElse(List.of()));
    }

    @Override
    View forWalk() {
        ConvertedView own = new ConvertedView(expected, input, header, libraries);
        options.transform().ifPresent(transform -> own.transformed = new TransformedKey(transform, false));
        options.masking().ifPresent(masking -> own.mask = new Mask(masking.secret()));
        return own;
    }

    @Override
    boolean includesKey(RecordDecoder key) throws IOException {
        if (!super.includesKey(key)) {
            return false;
        }
        isKeyMasked = mask != null && maskedKeys.matches(key.key());
        if ((transformed != null && !transformed.keeps(key)) || expiries.drops(key.expiresAtMillis())) {
            return false;
        }
        rename(key, options.renamedPrefixes());
        if (!options.renamedPrefixesByInput().isEmpty()) {
            rename(key, options.renamedPrefixesByInput().get(input));
        }
        key.moveTo(options.movedDatabases().getOrDefault(key.database(), key.database()));
        return hasPart(key) && includesType(key);
    }

    private void rename(RecordDecoder key, Map<Bytes, Bytes> prefixes) {
        if (prefixes.isEmpty()) {
            return;
        }
        byte[] old = key.key().copyFromMemory().toByteArray();
        Bytes longest = null;
        for (Bytes from : prefixes.keySet()) {
            if (from.length() <= old.length
                    && from.equals(Bytes.of(old, 0, from.length()))
                    && (longest == null || from.length() > longest.length())) {
                longest = from;
            }
        }
        if (longest != null) {
            Bytes to = requireNonNull(prefixes.get(longest));
            byte[] renamed = Arrays.copyOf(to.toByteArray(), to.length() + old.length - longest.length());
            System.arraycopy(old, longest.length(), renamed, to.length(), old.length - longest.length());
            name.set(renamed, 0, renamed.length);
            key.rename(name);
        }
    }

    private boolean hasPart(KeyHeader key) {
        return key.database() == 0
                ? includes(LossKind.UNOWNED_SLOTS) || ownedSlots.get(key.slot())
                : includes(LossKind.DATABASES);
    }

    private boolean includesType(RecordDecoder key) {
        Feature needed = Feature.neededFor(key.type());
        String module = DroppedModules.typeOf(key);
        return needed == null || (module == null ? includes(needed.loss()) : includesModule(module, needed.loss()));
    }

    @Override
    ByteView value(ByteView stored) throws IOException {
        return isKeyMasked ? requireNonNull(mask).apply(stored) : stored;
    }

    @Override
    ByteView fieldValue(ByteView field, ByteView stored) throws IOException {
        return mask != null && (isKeyMasked || maskedFields.matchesAnyLength(field)) ? mask.apply(stored) : stored;
    }

    @Override
    boolean masksValues() {
        return isKeyMasked;
    }

    @Override
    boolean includesRecord(RecordDecoder record) throws IOException {
        return switch (record.kind()) {
            case FUNCTION ->
                options.filter().acceptsFunctions()
                        && includes(LossKind.FUNCTIONS)
                        && (includes(LossKind.VALKEY_FUNCTIONS)
                                || !new FunctionCode(record.functionCode()).needsValkey())
                        && (libraries == null || libraries.meet(record).isKept());
            case MODULE_AUX ->
                includesModule(record.module().name(), LossKind.MODULE_AUX)
                        && !DroppedModules.includes(
                                options.droppedModuleAux(), record.module().name());
            case SLOT_IMPORT -> includes(LossKind.SLOT_IMPORTS);
            default ->
                includes(LossKind.MEMBER_EXPIRIES) && options.expiryPolicy().action() != ExpiryPolicy.Action.STRIP;
        };
    }

    @Override
    IntStream partsWithRecords() {
        return IntStream.range(0, Math.max(1, expected.parts().size()));
    }

    @Override
    boolean separatesModulePhases() {
        return true;
    }

    @Override
    int repeatFlags(Subject subject) {
        LossKind loss = switch (subject) {
            case KEY -> LossKind.DUPLICATE_KEYS;
            case FUNCTION -> LossKind.DUPLICATE_FUNCTIONS;
            case MODULE_AUX -> LossKind.DUPLICATE_MODULE_AUX;
            default -> null;
        };
        if (loss == null) {
            return super.repeatFlags(subject);
        }
        if (includes(loss)) {
            return subject == Subject.KEY ? 0 : Join.EQUALS_JOIN;
        }
        return options.duplicatePolicy() == DuplicatePolicy.LAST ? Join.LAST_WINS : Join.FIRST_WINS;
    }

    @Override
    boolean includesElement(long expiresAtMillis) {
        return !expiries.drops(expiresAtMillis);
    }

    @Override
    boolean includesMetadata(KeyPrefix.Metadata metadata) {
        return includesModule(metadata.name(), LossKind.KEY_METADATA);
    }

    private boolean includesModule(String type, LossKind kind) {
        return includes(kind) && !DroppedModules.includes(options.droppedModules(), type);
    }

    @Override
    boolean includes(LossKind kind) {
        return !expected.losses().contains(kind);
    }

    @Override
    boolean correctsCounters() {
        return correctsCounters;
    }

    @Override
    long keyExpiry(long stored) {
        return expiries.apply(stored);
    }

    @Override
    long elementExpiry(ValueType type, long stored) {
        if (!includes(type == ValueType.HASH ? LossKind.FIELD_EXPIRIES : LossKind.MEMBER_EXPIRIES)) {
            return KeyHeader.NO_EXPIRY;
        }
        long expiry = expiries.apply(stored);
        return includes(LossKind.DISTANT_FIELD_EXPIRIES) ? expiry : Math.min(expiry, Limits.MAX_REDIS_FIELD_EXPIRY);
    }

    @Override
    public void close() throws IOException {
        IOUtils.close(transformed, mask);
    }
}
