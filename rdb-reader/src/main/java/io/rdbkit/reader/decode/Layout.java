package io.rdbkit.reader.decode;

import java.util.List;

/**
 * How a type's bytes are arranged.
 *
 * @param packing what its packed strings are, if it has any
 * @param streamGeneration from 1 to 5 for a stream, else 0
 */
public record Layout(Shape shape, Lead lead, Packing packing, List<RowField> columns, int streamGeneration) {
    /** What comes before the elements. */
    public enum Lead {
        NONE,
        EARLIEST_EXPIRY,
        /** The number of a template that an earlier record defined. In a packed value it is the first entry. */
        TEMPLATE_ID,
        /** The template itself, as in a {@code DUMP} payload. */
        INLINE_TEMPLATE
    }

    static Layout of(Shape shape, RowField... columns) {
        return new Layout(shape, Lead.NONE, Packing.NONE, List.of(columns), 0);
    }

    static Layout packed(Packing packing, RowField... columns) {
        return new Layout(Shape.PACKED, Lead.NONE, packing, List.of(columns), 0);
    }

    static Layout nodes(Shape shape, Packing packing) {
        return new Layout(shape, Lead.NONE, packing, List.of(RowField.MEMBER), 0);
    }

    static Layout stream(int generation) {
        return new Layout(Shape.STREAM, Lead.NONE, Packing.LISTPACK, List.of(), generation);
    }

    Layout after(Lead newLead) {
        return new Layout(shape, newLead, packing, columns, streamGeneration);
    }

    public boolean usesTemplate() {
        return lead == Lead.TEMPLATE_ID || lead == Lead.INLINE_TEMPLATE;
    }

    /** Whether each element has a place for an expiry. */
    public boolean hasExpiries() {
        return has(RowField.Part.EXPIRY);
    }

    /** Whether the value starts with the number of its rows or paths. */
    boolean startsWithCount() {
        return lead == Lead.NONE && packing == Packing.NONE && !columns.isEmpty();
    }

    boolean has(RowField.Part part) {
        for (RowField column : columns) {
            if (column.part == part) {
                return true;
            }
        }
        return false;
    }
}
