package io.rdbkit.inspector.damage.salvage;

import io.rdbkit.reader.RecordKind;
import io.rdbkit.reader.decode.Opcode;
import io.rdbkit.reader.decode.StoredType;
import io.rdbkit.reader.resync.HoleScan;
import io.rdbkit.reader.resync.Image;
import io.rdbkit.reader.resync.Probe;
import io.rdbkit.reader.resync.Resynchroniser;
import io.rdbkit.reader.resync.RowProbe;
import io.rdbkit.reader.resync.RowProfile;
import io.rdbkit.reader.resync.Trial;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * A collection that damage has interrupted. What continues its rows belongs to it, across any number of holes, until
 * its count runs out or something shows that keys have taken over.
 *
 * <pre>
 * header rows | hole | rows rows rows rows | rows or keys | keys
 *                      too few for the count ^             ^ the count runs out, if the hole took no row
 * </pre>
 */
final class OpenValue {
    private static final long NONE = Resynchroniser.NONE;

    /** Noise may have read as this many rows that were never there. */
    private static final int FALSE_ROWS = 2;

    private static final int ROWS_TO_RESUME = 4;
    private static final int SHORT_ROW_BYTES = 255;
    private static final int FIRST_SEARCH_BYTES = 256;

    private final Image image;
    private final Resynchroniser search;
    private final StoredType type;
    private final RowProbe rows;
    private final RowProfile profile;
    private final RowsEnd rowsEnd;
    private final Trial trial = new Trial();

    private long position;
    private long rowsLeft = Long.MAX_VALUE;
    private long gapByteCount;
    private boolean isInterrupted;

    /** If the count is lost, the rows are only known to go on up to here. */
    private long rowsUntil = Long.MAX_VALUE;

    private KeysLeft keysLeft = KeysLeft.UNKNOWN;

    /** Up to here, the bytes are surely the value's own, and hide no key. */
    private long ownUntil;

    private long ambiguousFrom = NONE;

    /** Where the row ends that {@link #isRow} has accepted. */
    private long rowEnd;

    private OpenValue(StoredType type, Image image, Resynchroniser search, LastKeys lastKeys) throws IOException {
        this.type = type;
        this.image = image;
        this.search = search;
        rows = search.rows(type);
        profile = new RowProfile(type.type());
        rowsEnd = new RowsEnd(search, lastKeys, rows, profile);
    }

    /** The key's value, after its sound rows. It is null if it has no rows, or all are there, or too few to go by. */
    static @Nullable OpenValue of(Trial key, Image image, Resynchroniser search, LastKeys lastKeys) throws IOException {
        if (!key.isKey() || !RowProbe.canRead(key.type())) {
            return null;
        }
        OpenValue value = new OpenValue(key.type(), image, search, lastKeys);
        long count = value.rows.readCount(key);
        value.position = value.rows.end();
        value.rowsLeft = count;
        value.passSoundRows();
        boolean hasKeyLikeRows = RowProbe.hasKeyLikeRows(key.type());
        if (!value.hasSample() && !(hasKeyLikeRows && value.rowsLeft < count)) {
            return null;
        }
        if (value.rowsLeft == 0 && !hasKeyLikeRows) {
            return null;
        }
        value.rowsLeft += value.rowsLeft > 0 ? FALSE_ROWS : 0;
        return value;
    }

    private void passSoundRows() throws IOException {
        for (; rowsLeft > 0 && arePlausible(position, 1); rowsLeft--) {
            long end = rows.end();
            if (mayBeFalseLength(position, end)
                    && ((rowsLeft > 1 && !hasShortMember(end)) || leadsOverKeys(position, end))) {
                break;
            }
            learn(position);
            position = end;
        }
        ownUntil = position;
    }

    /** Until some rows are known, any row is plausible, even one whose length is noise and leads over many keys. */
    private boolean mayBeFalseLength(long start, long end) {
        return !profile.hasSample() && end - start > SHORT_ROW_BYTES;
    }

    private boolean leadsOverKeys(long start, long end) throws IOException {
        return search.holes().hasNoise(start, end) && search.next(start + 1, end) != NONE;
    }

    private boolean hasShortMember(long offset) throws IOException {
        return arePlausible(offset, 1) && rows.row().member().length() <= SHORT_ROW_BYTES;
    }

    /** A hash whose start is lost, and whose rows surely go from {@code start} up to {@code until}. */
    static OpenValue headless(long start, long until, Image image, Resynchroniser search, LastKeys lastKeys)
            throws IOException {
        OpenValue value = new OpenValue(StoredType.HASH_EXPIRING, image, search, lastKeys);
        value.position = start;
        value.ownUntil = start;
        value.rowsUntil = until;
        return value;
    }

    /** Follows the rest of the value, and returns where records resume, or {@link Resynchroniser#NONE}. */
    long findKeys(KeysLeft keysAfter) throws IOException {
        keysLeft = keysAfter;
        while (true) {
            for (; rowsLeft > 0 && isRow(position, false); position = rowEnd) {
                search.probe().pass(position);
                rowsLeft--;
            }
            if (rowsEnd.isAt(position) || isUnmistakableRecord(position)) {
                return position;
            }
            long next = rowsLeft == 0 ? search.next(position) : nextRowsOrKeys();
            if (next == NONE || rowsLeft == 0) {
                return next;
            }
            gapByteCount += next - position;
            isInterrupted = true;
            if (!isRow(next, true)) {
                gapByteCount -= next - position;
                return next;
            }
            search.profile().forgetSinceMark();
            position = rowEnd;
            rowsLeft--;
        }
    }

    /** Looks a little further each time, so that neither search runs far ahead of what the other would find. */
    private long nextRowsOrKeys() throws IOException {
        long step = FIRST_SEARCH_BYTES;
        for (long from = position; from < image.size(); from += step, step *= 2) {
            long until = Math.min(from + step, image.size());
            long row = Math.max(from, position + 1);
            while (row < until && !resumesAt(row)) {
                row++;
            }
            long key = search.next(from, row);
            if (key != NONE || row < until) {
                return key != NONE ? key : row;
            }
        }
        return NONE;
    }

    private boolean resumesAt(long offset) throws IOException {
        return rows.read(offset)
                && profile.isPlausible(rows.row())
                && profile.isFamiliar(rows.row())
                && arePlausible(rows.end(), ROWS_TO_RESUME - 1);
    }

    private boolean arePlausible(long start, int count) throws IOException {
        long at = start;
        for (int i = 0; i < count; i++, at = rows.end()) {
            if (!rows.read(at) || !profile.isPlausible(rows.row())) {
                return false;
            }
        }
        return true;
    }

    /** Whether the gaps are large enough to have held all the rows that the count still asks for. */
    private boolean mayHaveEnded(long offset) {
        return offset >= rowsUntil
                || rowsLeft - FALSE_ROWS
                        <= gapByteCount / type.layout().columns().size();
    }

    /** Decides on the bytes at an offset, and takes them in if they are a row. */
    private boolean isRow(long offset, boolean followsGap) throws IOException {
        if (rowsEnd.isAt(offset) || rows.isZeros(offset)) {
            return false;
        }
        if (isKeyLike(offset)) {
            return isKeyLikeRow(offset);
        }
        if (!rows.read(offset)) {
            return false;
        }
        rowEnd = rows.end();
        boolean isOdd = !profile.isPlausible(rows.row()) || mayBeFalseLength(offset, rowEnd);
        if (isOdd && (rows.row().member().length() == 0 || rowEnd - offset >= HoleScan.SECTOR_BYTES)) {
            return false;
        }
        if (isOdd || followsGap || mayHaveEnded(offset)) {
            boolean isFamiliar = !isOdd && profile.isFamiliar(rows.row());
            if ((!isFamiliar && !arePlausible(rowEnd, 2)) || holdsPackedValue(offset)) {
                return false;
            }
        }
        gapByteCount += isOdd ? rowEnd - offset : 0;
        ambiguousFrom = NONE;
        ownUntil = rowEnd;
        learn(offset);
        return true;
    }

    private boolean holdsPackedValue(long offset) throws IOException {
        StoredType first = search.typeAt(offset);
        return first != null
                && !RowProbe.canRead(first)
                && search.probe().read(offset, trial)
                && search.probe().examine(trial) == Probe.Evidence.STRUCTURE;
    }

    /** Leaves the trial on the record, if it says yes. */
    private boolean isKeyLike(long offset) throws IOException {
        return RowProbe.hasKeyLikeRows(type)
                && search.typeAt(offset) == StoredType.STRING
                && search.probe().read(offset, trial);
    }

    private boolean isKeyLikeRow(long offset) throws IOException {
        long end = trial.end();
        boolean mayBeKey = !search.profile().isSettled() || search.profile().isFamiliar(trial);
        if (trial.nameLength() == 0) {
            return false;
        }
        if (!arePlausible(offset, 1) || mayBeFalseLength(offset, end)) {
            // Noise that starts inside a row gives it a false length, which leads over keys, or nowhere.
            if (leadsOverKeys(offset, end)
                    || !(hasShortMember(end)
                            || arePlausible(end, 2)
                            || end == image.size()
                            || (search.probe().read(end, trial) && isNamed(trial)))) {
                return false;
            }
            gapByteCount += search.holes().hasNoise(offset, end) ? end - offset : 0;
        }
        if (mayHaveEnded(offset)) {
            rowsEnd.searchFrom(offset, keysLeft);
            if (rowsEnd.isAt(offset)) {
                return false;
            }
            ambiguousFrom = ambiguousFrom == NONE && mayBeKey ? offset : ambiguousFrom;
        } else {
            ownUntil = end;
        }
        rowEnd = end;
        learn(offset);
        return true;
    }

    private void learn(long offset) throws IOException {
        if (rows.read(offset)) {
            profile.learn(rows.row());
        }
    }

    /** Whether an opcode, which no row starts with, is followed by what a server writes after it. */
    private boolean isUnmistakableRecord(long offset) throws IOException {
        if (search.byteAt(offset) < Opcode.KEY_METADATA) {
            return false;
        }
        if (!search.probe().read(offset, trial)) {
            return trial.outcome() == Trial.Outcome.END && search.landmarks().isLastEnd(offset);
        }
        if (trial.isKey()) {
            return isNamed(trial) && search.landmarks().hasCrediblePrefix(trial);
        }
        boolean isSelect = trial.kind() == RecordKind.SELECT_DATABASE;
        return search.probe().read(trial.end(), trial)
                && ((isSelect && trial.kind() == RecordKind.RESIZE_HINT)
                        ? search.next(offset, offset + 1) == offset
                        : search.profile().isFamiliar(trial));
    }

    private boolean isNamed(Trial key) {
        return search.profile().hasDistinctiveName(key);
    }

    boolean hasSample() {
        return profile.hasSample();
    }

    /** The end of the last row. */
    long position() {
        return position;
    }

    /** Where the bytes end that are surely the value's own. */
    long ownUntil() {
        return isClosedByHint() ? position : ownUntil;
    }

    /** Whether rows or keys were found after a gap, so that the value is more than merely cut. */
    boolean isInterrupted() {
        return isInterrupted;
    }

    boolean isClosedByHint() {
        return rowsEnd.isExact() && rowsEnd.isAt(position);
    }

    /** Where the last rows start that might have been keys, or {@link Run#NONE}. */
    long ambiguousFrom() {
        return isClosedByHint() ? Run.NONE : ambiguousFrom;
    }
}
