package io.rdbkit.inspector.damage.salvage;

import io.rdbkit.reader.decode.RdbString;
import io.rdbkit.reader.decode.StoredType;
import io.rdbkit.reader.resync.Probe;
import io.rdbkit.reader.resync.Resynchroniser;
import io.rdbkit.reader.resync.RowProbe;
import io.rdbkit.reader.resync.RowProfile;
import io.rdbkit.reader.resync.Trial;
import java.io.IOException;

/**
 * Recognises a hash's row that has an expiry, among rows that pass for string keys. An expiry under 63 ms after the
 * hash's earliest is one small byte, as a type is, so such a row may read as some other key.
 */
final class ExpiringRows {
    private static final int LONGEST_FIELD = 255;

    private final Resynchroniser search;
    private final RowProbe rows;
    private final Trial trial = new Trial();
    private long end;

    ExpiringRows(Resynchroniser search) throws IOException {
        this.search = search;
        rows = search.rows(StoredType.HASH_EXPIRING);
    }

    /** Whether such a row starts here. Its field must be text, and so must that of a row or key after it. */
    boolean startsAt(long offset) throws IOException {
        StoredType type = search.typeAt(offset);
        if (type == StoredType.STRING || !hasTextField(offset)) {
            return false;
        }
        end = rows.end();
        return hasTextField(end) && (type == null || !isKey(offset, type));
    }

    /** Where the row ends that was recognised last. */
    long end() {
        return end;
    }

    private boolean hasTextField(long offset) throws IOException {
        if (!rows.read(offset)) {
            return false;
        }
        RdbString field = rows.row().member();
        return field.length() > 0 && field.length() <= LONGEST_FIELD && RowProfile.isText(field);
    }

    private boolean isKey(long offset, StoredType type) throws IOException {
        if (RowProbe.hasKeyLikeRows(type)) {
            return true;
        }
        // Read as a row, a plain collection ends amid its elements, where a small byte and a field hardly follow.
        boolean isPlain = RowProbe.canRead(type) || type == StoredType.ARRAY;
        return !(isPlain && (byte) search.byteAt(end) < ' ')
                && search.probe().read(offset, trial)
                && search.probe().examine(trial) != Probe.Evidence.BROKEN;
    }
}
