package io.rdbkit.spark.table;

import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.ConsumerGroup;
import io.rdbkit.reader.ElementCursor;
import io.rdbkit.reader.KeyHeader;
import io.rdbkit.reader.RdbReader;
import io.rdbkit.reader.StreamCursor;
import io.rdbkit.reader.StreamId;
import io.rdbkit.reader.ValueType;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.util.ArrayData;
import org.apache.spark.sql.types.Decimal;
import org.apache.spark.unsafe.types.UTF8String;
import org.jspecify.annotations.Nullable;

/** Decodes as much of a value as the selected columns need, which is often nothing. */
final class DecodedValue {
    @Nullable
    Object contents;

    @Nullable
    Long elementCount;

    @Nullable
    ArrayData fieldExpiries;

    private final Set<Column> selected;
    private final Cells cells;

    DecodedValue(Set<Column> selected, Cells cells) {
        this.selected = selected;
        this.cells = cells;
    }

    /** Takes on the reader's current value, and returns whether any of it had to be decoded. */
    boolean read(RdbReader reader) throws IOException {
        contents = null;
        elementCount = null;
        fieldExpiries = null;
        cells.beginValue();
        Column home = Column.holding(reader.type());
        boolean keeps = selected.contains(home);
        boolean counts = selected.contains(Column.ELEMENT_COUNT);
        boolean findsExpiries = selected.contains(Column.FIELD_EXPIRIES)
                && (home == Column.HASH_VALUE || home == Column.SET_VALUE || home == Column.ZSET_VALUE);
        if (home == Column.STRING_VALUE || home == Column.OPAQUE_VALUE) {
            if (keeps) {
                contents = home == Column.STRING_VALUE ? cells.string() : cells.asStored();
            }
            return keeps;
        }
        if (!keeps && !counts && !findsExpiries) {
            return false;
        }
        if (home == Column.STREAM_VALUE) {
            readStream(reader.stream(), keeps);
        } else {
            readElements(reader.elements(), reader.type(), keeps, findsExpiries);
        }
        return true;
    }

    private void readElements(ElementCursor cursor, ValueType type, boolean keeps, boolean findsExpiries)
            throws IOException {
        List<Object> elements = new ArrayList<>();
        List<Object> expiries = new ArrayList<>();
        long count = 0;
        for (; cursor.next(); count++) {
            if (keeps) {
                elements.add(element(cursor, type));
            }
            if (findsExpiries && cursor.expiresAtMillis() != KeyHeader.NO_EXPIRY) {
                expiries.add(Cells.struct(cells.copy(cursor.member()), cursor.expiresAtMillis()));
            }
        }
        elementCount = count;
        contents = keeps ? Cells.array(elements) : null;
        fieldExpiries = expiries.isEmpty() ? null : Cells.array(expiries);
    }

    private Object element(ElementCursor at, ValueType type) throws IOException {
        return switch (type) {
            case HASH -> Cells.struct(cells.copy(at.member()), cells.copy(at.value()));
            case SORTED_SET -> Cells.struct(cells.copy(at.member()), at.score());
            case ARRAY -> Cells.struct(Decimal.apply(Long.toUnsignedString(at.index())), cells.copy(at.value()));
            case PATH_HASH -> Cells.struct(cells.copy(at.path()), cells.copy(at.member()), cells.copy(at.value()));
            default -> cells.copy(at.member());
        };
    }

    private void readStream(StreamCursor stream, boolean keeps) throws IOException {
        List<Object> entries = new ArrayList<>();
        long count = 0;
        for (; stream.nextEntry(); count++) {
            if (keeps) {
                UTF8String id = text(stream.id());
                List<Object> fields = new ArrayList<>();
                while (stream.nextField()) {
                    fields.add(Cells.struct(cells.copy(stream.field()), cells.copy(stream.value())));
                }
                entries.add(Cells.struct(id, Cells.array(fields)));
            }
        }
        elementCount = count;
        if (keeps) {
            contents = Cells.struct(
                    Cells.array(entries),
                    text(stream.readLastId()),
                    Cells.array(stream.readGroups().stream()
                            .map(DecodedValue::group)
                            .toList()));
        }
    }

    private static InternalRow group(ConsumerGroup group) {
        return Cells.struct(
                group.name().toByteArray(),
                text(group.lastId()),
                Cells.array(group.consumers().stream().map(Bytes::toByteArray).toList()),
                Cells.array(group.pending().stream().map(DecodedValue::pending).toList()));
    }

    private static InternalRow pending(ConsumerGroup.Pending entry) {
        return Cells.struct(
                text(entry.id()),
                entry.consumer().map(Bytes::toByteArray).orElse(null),
                entry.deliveredAtMillis(),
                entry.deliveryCount());
    }

    private static UTF8String text(StreamId id) {
        return UTF8String.fromString(id.toString());
    }
}
