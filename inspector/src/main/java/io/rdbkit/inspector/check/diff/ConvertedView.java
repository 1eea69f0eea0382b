package io.rdbkit.inspector.check.diff;

import io.rdbkit.converter.ConvertOptions;
import io.rdbkit.converter.ExpiryPolicy;
import io.rdbkit.converter.LossKind;
import io.rdbkit.converter.function.FunctionCode;
import io.rdbkit.converter.rewrite.Modules;
import io.rdbkit.converter.target.Expiries;
import io.rdbkit.converter.target.Feature;
import io.rdbkit.reader.KeyHeader;
import io.rdbkit.reader.Source;
import io.rdbkit.reader.ValueType;
import io.rdbkit.reader.decode.FileHeader;
import io.rdbkit.reader.decode.KeyPrefix;
import io.rdbkit.reader.decode.Limits;
import io.rdbkit.reader.decode.RecordDecoder;
import java.io.IOException;
import java.util.Set;

/** The input of a conversion, seen as the output should be. */
public final class ConvertedView extends View {

    private final ConvertOptions options;
    private final Set<LossKind> losses;
    private final Expiries expiries;

    private ConvertedView(ConvertOptions options, Set<LossKind> losses, FileHeader header) {
        super(options.filter(), losses);
        this.options = options;
        this.losses = losses;
        expiries = new Expiries(options.expiryPolicy(), header);
    }

    /** The losses are the kinds that were both allowed and reported. */
    public static View of(Source input, ConvertOptions options, Set<LossKind> losses) throws IOException {
        try (RecordDecoder file = Side.reopen(input)) {
            return new ConvertedView(options, losses, file.header());
        }
    }

    @Override
    boolean includesKey(RecordDecoder key) {
        if (!super.includesKey(key) || expiries.drops(key.expiresAtMillis())) {
            return false;
        }
        Feature needed = Feature.neededFor(key.type());
        if (needed == Feature.MODULE_VALUES) {
            return includesModule(
                    (key.type() == ValueType.JSON ? Modules.TEXT_JSON : key.module()).name(), needed.loss());
        }
        return needed == null || includes(needed.loss());
    }

    @Override
    boolean includesRecord(RecordDecoder record) throws IOException {
        return switch (record.kind()) {
            case FUNCTION ->
                includes(LossKind.FUNCTIONS)
                        && (includes(LossKind.VALKEY_FUNCTIONS)
                                || !new FunctionCode(record.functionCode()).needsValkey());
            case MODULE_AUX -> includesModule(record.module().name(), LossKind.MODULE_AUX);
            case SLOT_IMPORT -> includes(LossKind.SLOT_IMPORTS);
            default ->
                includes(LossKind.MEMBER_EXPIRIES) && options.expiryPolicy().action() != ExpiryPolicy.Action.STRIP;
        };
    }

    @Override
    boolean includesElement(long expiresAtMillis) {
        return !expiries.drops(expiresAtMillis);
    }

    @Override
    boolean includesMetadata(KeyPrefix.Metadata metadata) {
        return includesModule(metadata.name(), LossKind.KEY_METADATA);
    }

    private boolean includesModule(String name, LossKind kind) {
        return includes(kind) && !Modules.isDropped(name, options);
    }

    @Override
    boolean includes(LossKind kind) {
        return !losses.contains(kind);
    }

    @Override
    int database(int stored) {
        return options.movedDatabases().getOrDefault(stored, stored);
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
}
