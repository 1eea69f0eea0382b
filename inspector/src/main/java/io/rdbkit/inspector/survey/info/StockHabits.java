package io.rdbkit.inspector.survey.info;

import io.rdbkit.converter.Target;
import io.rdbkit.converter.target.Abilities;
import io.rdbkit.converter.target.Feature;
import io.rdbkit.reader.Dialect;
import io.rdbkit.reader.decode.FileHeader;
import io.rdbkit.reader.decode.StoredType;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.Set;

/** What the stock servers that write a certain header put after it. */
final class StockHabits {

    private final Set<StoredType> tooNew = EnumSet.noneOf(StoredType.class);
    private final Set<StoredType> outdated = EnumSet.noneOf(StoredType.class);
    private final Set<Feature> features = EnumSet.noneOf(Feature.class);

    StockHabits(FileHeader header) {
        for (Target target : Target.all()) {
            if (target.rdbVersion() == header.version()) {
                Abilities abilities = new Abilities(target);
                Arrays.stream(Feature.values()).filter(abilities::has).forEach(features::add);
            }
        }
        // Dragonfly keeps its header at 9 whatever it writes.
        for (StoredType type : header.dialect() == Dialect.DRAGONFLY ? new StoredType[0] : StoredType.values()) {
            if (type.sinceVersion() > header.version()) {
                tooNew.add(type);
            } else if (header.version() >= replacedIn(type)) {
                outdated.add(type);
            }
        }
    }

    /** The format version from which no server writes this type. */
    private static int replacedIn(StoredType type) {
        return switch (type) {
            case HASH_ZIPMAP -> StoredType.HASH_ZIPLIST.sinceVersion();
            case LIST, LIST_ZIPLIST -> StoredType.LIST_QUICKLIST.sinceVersion();
            case ZSET_TEXT -> StoredType.ZSET.sinceVersion();
            case ZSET_ZIPLIST, HASH_ZIPLIST, LIST_QUICKLIST, STREAM -> StoredType.HASH_LISTPACK.sinceVersion();
            case STREAM_2 -> StoredType.STREAM_3.sinceVersion();
            default -> Integer.MAX_VALUE;
        };
    }

    boolean isTooNew(StoredType type) {
        return tooNew.contains(type);
    }

    boolean isOutdated(StoredType type) {
        return outdated.contains(type);
    }

    boolean isTooNew(Feature feature) {
        return !features.contains(feature);
    }
}
