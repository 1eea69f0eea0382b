package io.rdbkit.converter.target;

import static java.util.Objects.requireNonNull;

import io.rdbkit.converter.LossKind;
import io.rdbkit.converter.Target;
import io.rdbkit.reader.Dialect;
import io.rdbkit.reader.ValueType;
import io.rdbkit.reader.decode.StreamField;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The one table of what each target can hold, besides the value types that its format version gives it. Each row has
 * the first Redis and Valkey release with the feature, as major * 100 + minor, and whether KeyDB has it.
 */
public enum Feature {
    AUX_FIELDS(302, 702, true, null),
    WIDE_LENGTHS(400, 702, true, null),
    /** An append-only file may start with a snapshot. */
    SNAPSHOT_PREAMBLE(400, 702, true, null),
    MODULE_VALUES(400, 702, true, LossKind.MODULE_VALUES),
    MODULE_AUX(500, 702, true, LossKind.MODULE_AUX),
    ACCESS_HINTS(500, 702, true, null),
    STREAMS(500, 702, true, LossKind.STREAMS),
    FUNCTIONS(700, 702, false, LossKind.FUNCTIONS),
    VALKEY_FUNCTIONS(Feature.NEVER, 702, false, LossKind.VALKEY_FUNCTIONS),
    SLOT_HINTS(704, Feature.NEVER, false, null),
    FIELD_EXPIRIES(704, 900, true, LossKind.FIELD_EXPIRIES),
    DISTANT_FIELD_EXPIRIES(Feature.NEVER, 900, true, LossKind.DISTANT_FIELD_EXPIRIES),
    MEMBER_EXPIRIES(Feature.NEVER, Feature.NEVER, true, LossKind.MEMBER_EXPIRIES),
    KEY_METADATA(806, Feature.NEVER, false, LossKind.KEY_METADATA),
    STREAM_IDEMPOTENCY(806, Feature.NEVER, false, LossKind.STREAM_IDEMPOTENCY),
    RELEASED_ENTRIES(808, Feature.NEVER, false, LossKind.RELEASED_ENTRIES),
    ARRAYS(808, Feature.NEVER, false, LossKind.ARRAYS),
    /** The fix dates from May 2026: Redis 8.8.0 and Valkey 9.1.0 have it, and 8.6.2 and 9.0.3 do not. */
    NARROW_BACK_LENGTHS(808, 901, false, null),
    /** A stream node with no live entry is refused. */
    LIVE_STREAM_NODES_ONLY(808, Feature.NEVER, false, null),
    /** Counters that {@link StreamCounterRule} would change are refused, from the first release after 8.8.0. */
    CHECKED_STREAM_COUNTERS(808, Feature.NEVER, false, null),
    /** Cached scripts in a snapshot are passed over. From Redis 4.0 until then, they are compiled. */
    IGNORED_SCRIPTS(700, 702, false, null),
    /** The bundled JSON module reads version 4 of its values. */
    BINARY_JSON(808, Feature.NEVER, false, null),
    HASH_TEMPLATES(810, Feature.NEVER, false, null),
    SLOT_IMPORTS(Feature.NEVER, 900, false, LossKind.SLOT_IMPORTS),
    PATH_HASHES(Feature.NEVER, 902, false, LossKind.PATH_HASHES),
    CRON_JOBS(Feature.NEVER, Feature.NEVER, true, LossKind.CRON_JOBS),
    MEMCACHED_FLAGS(Feature.NEVER, Feature.NEVER, false, LossKind.MEMCACHED_FLAGS),
    DATABASES(206, 702, true, LossKind.DATABASES);

    private static final int NEVER = Integer.MAX_VALUE;

    private final int sinceRedis;
    private final int sinceValkey;
    private final boolean inKeyDb;

    /** What is lost without the feature, if that is data. */
    private final @Nullable LossKind loss;

    Feature(int sinceRedis, int sinceValkey, boolean inKeyDb, @Nullable LossKind loss) {
        this.sinceRedis = sinceRedis;
        this.sinceValkey = sinceValkey;
        this.inKeyDb = inKeyDb;
        this.loss = loss;
    }

    /** What a target needs in order to hold keys of this type, or null if every target holds them. */
    public static @Nullable Feature neededFor(ValueType type) {
        return switch (type) {
            case STRING, LIST, SET, SORTED_SET, HASH -> null;
            case STREAM -> STREAMS;
            case MODULE, JSON -> MODULE_VALUES;
            case ARRAY -> ARRAYS;
            case PATH_HASH -> PATH_HASHES;
            case CRON -> CRON_JOBS;
        };
    }

    /** What a target needs for the expiry of an element of this type. */
    public static Feature neededForExpiryIn(ValueType type) {
        return type == ValueType.HASH ? FIELD_EXPIRIES : MEMBER_EXPIRIES;
    }

    /** What a target needs for a stream's field with this number, or null if no data is lost without the field. */
    public static @Nullable Feature neededFor(StreamField field, long number) {
        return switch (field) {
            case IDEMPOTENCY_WINDOW_SECONDS, IDEMPOTENCY_MAX_ENTRIES ->
                number == StreamField.DEFAULT_IDEMPOTENCY_SETTING ? null : STREAM_IDEMPOTENCY;
            case MESSAGE_ID -> STREAM_IDEMPOTENCY;
            case RELEASED_ID -> RELEASED_ENTRIES;
            default -> null;
        };
    }

    static @Nullable Feature holding(LossKind kind) {
        return Arrays.stream(values())
                .filter(feature -> feature.loss == kind)
                .findFirst()
                .orElse(null);
    }

    /** The feature whose data contains this one's, if any. */
    @Nullable
    Feature whole() {
        return switch (this) {
            case VALKEY_FUNCTIONS -> FUNCTIONS;
            case DISTANT_FIELD_EXPIRIES -> FIELD_EXPIRIES;
            case STREAM_IDEMPOTENCY, RELEASED_ENTRIES -> STREAMS;
            default -> null;
        };
    }

    /** What is lost without a feature that is data. */
    public LossKind loss() {
        return requireNonNull(loss);
    }

    boolean isIn(Target target) {
        int since = target.dialect() == Dialect.VALKEY ? sinceValkey : sinceRedis;
        return target.dialect() == Dialect.KEYDB ? inKeyDb : target.isAtLeast(since / 100, since % 100);
    }
}
