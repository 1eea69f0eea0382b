package io.rdbkit.converter.report;

import io.rdbkit.converter.LossKind;
import io.rdbkit.converter.function.FunctionCode;
import io.rdbkit.converter.target.Abilities;
import io.rdbkit.converter.target.Feature;
import io.rdbkit.reader.ByteView;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.ValueType;
import io.rdbkit.reader.decode.Limits;
import io.rdbkit.reader.decode.RecordDecoder;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * Decides what a target loses of each record, and counts it. Conversions and commands ask as they write, and a survey
 * asks on behalf of all targets at once. Not thread-safe: each worker has its own.
 */
public final class LossRules {
    private final @Nullable Abilities target;
    private final Losses losses;

    public LossRules(Abilities target, Losses losses) {
        this.target = target;
        this.losses = losses;
    }

    /** Rules that count all that some target loses. {@link Abilities#loses} then picks out one target's share. */
    public LossRules(Losses atRisk) {
        target = null;
        losses = atRisk;
    }

    /** Says whether the target has the feature, and if not, counts the named key as losing that data. */
    public boolean keeps(Feature feature, ByteView key) {
        if (!has(feature)) {
            losses.add(feature.loss(), key);
        }
        return has(feature);
    }

    /**
     * Says whether the target holds the expiries of a collection's elements, and counts what it loses of them.
     *
     * @param expiringCount how many elements have one, which is more than none
     */
    public boolean keepsExpiries(ValueType type, ByteView key, long expiringCount, long latestMillis) {
        Feature needed = Feature.neededForExpiryIn(type);
        if (!has(needed)) {
            losses.add(needed.loss(), key, expiringCount);
        }
        boolean isCut = target == null
                ? latestMillis > Limits.MAX_REDIS_FIELD_EXPIRY
                : has(needed) && latestMillis > target.maxElementExpiry();
        if (isCut && type == ValueType.HASH) {
            losses.add(LossKind.DISTANT_FIELD_EXPIRIES, key);
        }
        return has(needed);
    }

    /** Says whether the target holds the current record, which is no key, and counts it as lost if not. */
    public boolean keepsRecord(RecordDecoder in) throws IOException {
        return switch (in.kind()) {
            case FUNCTION -> keepsLibrary(new FunctionCode(in.functionCode()));
            case MODULE_AUX -> keeps(Feature.MODULE_AUX, Bytes.of(in.module().name()));
            case SLOT_IMPORT -> {
                losses.add(LossKind.SLOT_IMPORTS, has(Feature.SLOT_IMPORTS) ? 0 : 1);
                yield has(Feature.SLOT_IMPORTS);
            }
            case MEMBER_EXPIRY -> {
                // It comes alone only after a key that was too large to frame, and that key is already written.
                losses.add(LossKind.MEMBER_EXPIRIES, in.record().value());
                yield false;
            }
            default -> true;
        };
    }

    private boolean keepsLibrary(FunctionCode code) {
        boolean hasFunctions = keeps(Feature.FUNCTIONS, code.name());
        if ((hasFunctions || target == null) && !has(Feature.VALKEY_FUNCTIONS) && code.needsValkey()) {
            return keeps(Feature.VALKEY_FUNCTIONS, code.name());
        }
        return hasFunctions;
    }

    private boolean keeps(Feature feature, Bytes name) {
        return keeps(feature, Losses.view(name));
    }

    private boolean has(Feature feature) {
        return target != null && target.has(feature);
    }
}
