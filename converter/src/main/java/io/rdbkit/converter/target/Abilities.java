package io.rdbkit.converter.target;

import io.rdbkit.converter.LossKind;
import io.rdbkit.converter.Target;
import io.rdbkit.reader.Dialect;
import io.rdbkit.reader.decode.FileHeader;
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

    /** Whether the target has every command of the server that wrote this header: the newest one, if it does not say. */
    public boolean knowsCommandsOf(FileHeader header) {
        String release = header.aux().getOrDefault(header.dialect() == Dialect.VALKEY ? "valkey-ver" : "redis-ver", "");
        Target writer = null;
        for (Target each : Target.all()) {
            if (each.dialect() == header.dialect() && each.rdbVersion() == header.version()) {
                writer = each;
                if (isRelease(each, release)) {
                    break;
                }
            }
        }
        if (writer == null) {
            return false;
        }
        if (writer.dialect() == target.dialect()) {
            return Target.all().indexOf(writer) <= Target.all().indexOf(target);
        }
        // The forks have what Redis had when they parted from it.
        return writer.dialect() == Dialect.REDIS
                && !(target.dialect() == Dialect.VALKEY ? writer.isAtLeast(7, 4) : writer.isAtLeast(7, 0));
    }

    /** Whether a server's full version, such as {@code 6.2.11}, is of this target. */
    public static boolean isRelease(Target target, String version) {
        return version.startsWith(target.name().substring(target.name().indexOf('-') + 1) + ".");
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
