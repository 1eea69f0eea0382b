package io.rdbkit.converter.rewrite;

import io.rdbkit.converter.LossKind;
import io.rdbkit.converter.Target;
import io.rdbkit.reader.decode.StoredType;
import java.util.EnumSet;

/** What one target can hold, read from the tables of features and of stored types. */
public final class Abilities {
    private final Target target;
    private final EnumSet<Feature> features = EnumSet.noneOf(Feature.class);
    private final EnumSet<StoredType> types = EnumSet.noneOf(StoredType.class);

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

    public boolean holds(LossKind kind) {
        for (Feature feature : features) {
            if (feature.loss == kind) {
                return true;
            }
        }
        return false;
    }

    /** The first of the types that the target loads. The last must be one that every target does. */
    StoredType firstOf(StoredType... choices) {
        for (StoredType choice : choices) {
            if (loads(choice)) {
                return choice;
            }
        }
        return choices[choices.length - 1];
    }
}
