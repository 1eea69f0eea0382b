package io.rdbkit.inspector.check.diff;

import io.rdbkit.converter.LossKind;
import io.rdbkit.reader.KeyFilter;
import io.rdbkit.reader.RecordKind;
import io.rdbkit.reader.ValueType;
import io.rdbkit.reader.decode.KeyPrefix;
import io.rdbkit.reader.decode.RdbString;
import io.rdbkit.reader.decode.RecordDecoder;
import java.io.IOException;
import java.util.Set;
import java.util.regex.Pattern;

/** Which of a file's data is compared, and as what. This one takes it as it is. Several threads use a view at once. */
public class View {
    private static final Pattern HEIR = Pattern.compile("released_*");

    private final KeyFilter filter;
    private final boolean hasHeirs;

    /** The losses are those of a conversion that is being checked. */
    public View(KeyFilter filter, Set<LossKind> losses) {
        this.filter = filter;
        hasHeirs = losses.contains(LossKind.RELEASED_ENTRIES);
    }

    boolean includesKey(RecordDecoder key) {
        return filter.accepts(key);
    }

    /** Whether a record that is not a key, but does hold data, is compared. */
    boolean includesRecord(RecordDecoder record) throws IOException {
        return !isFiltered() || record.kind() == RecordKind.MEMBER_EXPIRY;
    }

    @SuppressWarnings("ReferenceEquality") // Only that very filter counts as none.
    boolean isFiltered() {
        return filter != KeyFilter.all();
    }

    boolean includesElement(long expiresAtMillis) {
        return true;
    }

    boolean includesMetadata(KeyPrefix.Metadata metadata) {
        return true;
    }

    /** Whether data of a kind that some targets lack is compared. */
    boolean includes(LossKind kind) {
        return true;
    }

    int database(int stored) {
        return stored;
    }

    long keyExpiry(long stored) {
        return stored;
    }

    long elementExpiry(ValueType type, long stored) {
        return stored;
    }

    /** Whether a conversion made up this consumer, to own the pending entries that had no owner. */
    final boolean isHeir(RdbString consumer, long seenAtMillis) {
        return hasHeirs
                && seenAtMillis == 0
                && HEIR.matcher(consumer.copyFromMemory().utf8()).matches();
    }
}
