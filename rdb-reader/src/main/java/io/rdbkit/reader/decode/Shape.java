package io.rdbkit.reader.decode;

/** The outline of a stored value, which picks its decoder. */
public enum Shape {
    /** One string. */
    STRING,
    /** A count, then that many rows of columns. */
    ROWS,
    /** Rows, with an optional insert position after their count. */
    ARRAY,
    /** A count of paths, each a string followed by counted rows. */
    PATHS,
    /** One string, whose entries are the columns of row after row. */
    PACKED,
    /** A count, then that many packed strings. */
    NODES,
    /** A count, then that many strings, each marked as packed or as one plain element. */
    TAGGED_NODES,
    STREAM,
    MODULE,
    CRON;

    ValueDecoder newDecoder(StoredType type, Templates templates) {
        return switch (this) {
            case STRING -> new StringDecoder();
            case ROWS, ARRAY, PATHS -> new RowDecoder(type, templates);
            case PACKED, NODES, TAGGED_NODES -> new NodeDecoder(type, templates);
            case STREAM -> new StreamDecoder(type.layout().streamGeneration());
            case MODULE -> new ModuleDecoder();
            case CRON -> new OpaqueDecoder();
        };
    }
}
