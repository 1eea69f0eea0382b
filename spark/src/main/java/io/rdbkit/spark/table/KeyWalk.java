package io.rdbkit.spark.table;

import io.rdbkit.converter.LossKind;
import io.rdbkit.reader.Ending;
import io.rdbkit.reader.RdbReader;
import io.rdbkit.reader.RecordKind;
import java.io.IOException;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.apache.spark.sql.catalyst.InternalRow;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Walks a snapshot's wanted keys, and at its end refuses what the rows would lack unnoticed. */
final class KeyWalk {
    private static final Logger LOG = LoggerFactory.getLogger(KeyWalk.class);

    private final RdbReader reader;
    private final List<Column> columns;
    private final Set<LossKind> allowedLosses;
    private final Predicate<CurrentKey> isWanted;
    private final CurrentKey key;
    private final Counts counts;
    private boolean isAppendOnlyBase;
    private boolean hasLoss;

    KeyWalk(String file, RdbReader reader, SnapshotScan.Query query, Counts counts) {
        this.reader = reader;
        this.counts = counts;
        columns = query.columns();
        allowedLosses = query.options().allowedLosses();
        isWanted = PushedFilters.onKeys(query.filters());
        Set<Column> selected = EnumSet.noneOf(Column.class);
        selected.addAll(columns);
        Cells cells = new Cells(file, reader, query.options().maxValueBytes());
        key = new CurrentKey(file, reader, new DecodedValue(selected, cells));
    }

    boolean next() throws IOException {
        while (reader.next()) {
            RecordKind kind = reader.kind();
            if (kind == RecordKind.KEY) {
                if (isWanted.test(key)) {
                    counts.add(Count.VALUES_DECODED, key.value.read(reader) ? 1 : 0);
                    // Whatever is selected, a key whose value is cut short gives no row.
                    key.endOffset = reader.skipRest();
                    return true;
                }
                counts.add(Count.KEYS_FILTERED, 1);
            } else if (kind == RecordKind.AUX && reader.auxValue().isInMemory()) {
                noteAux(
                        reader.auxName().toBytes().utf8(),
                        reader.auxValue().toBytes().utf8());
            } else if (kind == RecordKind.MEMBER_EXPIRY && columns.contains(Column.FIELD_EXPIRIES)) {
                lose(LossKind.MEMBER_EXPIRIES, "has a KeyDB member expiry, but no sign of KeyDB before it");
            }
        }
        checkEnding(reader.ending());
        return false;
    }

    InternalRow row() {
        @Nullable Object[] cells = new Object[columns.size()];
        for (int i = 0; i < cells.length; i++) {
            cells[i] = columns.get(i).of(key);
        }
        return Cells.struct(cells);
    }

    private void noteAux(String name, String value) {
        if (name.equals("ctime") && value.matches("[0-9]{1,15}")) {
            key.savedAtMillis = 1000 * Long.parseLong(value);
        } else if (name.equals("aof-base")) {
            isAppendOnlyBase = value.equals("1");
        }
    }

    private void checkEnding(Ending ending) throws IOException {
        if (ending.commandCount() > 0) {
            lose(LossKind.LATER_COMMANDS, "has " + ending.commandCount() + " commands after its snapshot");
            counts.add(Count.LATER_COMMANDS, ending.commandCount());
        } else if (ending.trailer() == Ending.Trailer.UNKNOWN) {
            lose(LossKind.TRAILING_BYTES, "has " + ending.trailerByteCount() + " unknown bytes after its snapshot");
        } else if (isAppendOnlyBase && ending.trailer() != Ending.Trailer.COMMANDS) {
            lose(LossKind.LATER_COMMANDS, "is the base of an append-only folder, whose other files hold later writes");
        }
    }

    private void lose(LossKind kind, String fact) throws IOException {
        if (!allowedLosses.contains(kind)) {
            throw new IOException(key.file + " " + fact + ". The rows would lack that data. Load it in a server and"
                    + " SAVE, or accept the loss with the option allowLoss=" + kind.label() + ".");
        }
        if (!hasLoss) {
            hasLoss = true;
            LOG.warn("{} {}. The rows lack that data.", key.file, fact);
            counts.add(Count.FILES_WITH_LOSS, 1);
        }
    }
}
