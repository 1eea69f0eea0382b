package io.rdbkit.converter.target;

import io.rdbkit.converter.LossKind;
import io.rdbkit.converter.Target;
import io.rdbkit.reader.decode.Limits;
import io.rdbkit.reader.decode.StoredType;
import java.util.EnumSet;
import java.util.List;

/** What one target can hold, read from the tables of features and of stored types. */
public final class Abilities {
    /** Redis loads a field's expiry of 48 bits from a snapshot, but its commands refuse more than 46. */
    private static final long MAX_FIELD_EXPIRY_IN_COMMANDS = (1L << 46) - 1;

    private final Target target;
    private final EnumSet<Feature> features = EnumSet.noneOf(Feature.class);
    private final EnumSet<StoredType> types = EnumSet.noneOf(StoredType.class);

    private long maxFieldExpiry = Limits.MAX_REDIS_FIELD_EXPIRY;

    public Abilities(Target target) {
        this.target = target;
        for (Feature feature : Feature.values()) {
            if (feature.isIn(target)) {
                features.add(feature);
            }
        }
        for (StoredType type : StoredType.values()) {
            if (type.isKnownTo(target.dialect()) && type.sinceVersion() <= target.rdbVersion()) {
                types.add(type);
            }
        }
    }

    /** What commands can give the target, which is less than a snapshot can. */
    public static Abilities throughCommands(Target target) {
        Abilities abilities = new Abilities(target);
        abilities.features.removeAll(List.of(Feature.MODULE_AUX, Feature.SLOT_IMPORTS));
        abilities.maxFieldExpiry = MAX_FIELD_EXPIRY_IN_COMMANDS;
        return abilities;
    }

    public Target target() {
        return target;
    }

    public boolean has(Feature feature) {
        return features.contains(feature);
    }

    /** Whether the target's servers read values stored in this way. */
    public boolean loads(StoredType type) {
        return types.contains(type);
    }

    /** Whether the target compiles a snapshot's cached scripts, and exits if one fails. */
    public boolean compilesCachedScripts() {
        return target.isAtLeast(4, 0) && !has(Feature.IGNORED_SCRIPTS);
    }

    /** The latest expiry that the target takes for a field or a member, if it takes any. */
    public long maxElementExpiry() {
        return has(Feature.DISTANT_FIELD_EXPIRIES) ? Long.MAX_VALUE : maxFieldExpiry;
    }

    /** Whether data of this kind is lost by itself, and not as a part of something that is lost whole. */
    public boolean loses(LossKind kind) {
        Feature feature = Feature.holding(kind);
        Feature whole = feature == null ? null : feature.whole();
        return !holds(kind) && (whole == null || has(whole));
    }

    public boolean holds(LossKind kind) {
        return features.contains(Feature.holding(kind));
    }

    /** The first of the types that the target loads. The last must be one that every target does. */
    public StoredType firstOf(StoredType... choices) {
        for (StoredType choice : choices) {
            if (loads(choice)) {
                return choice;
            }
        }
        return choices[choices.length - 1];
    }
}
