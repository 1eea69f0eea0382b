import org.jspecify.annotations.NullMarked;

/** Describes, verifies, compares and exports snapshots. */
@NullMarked
module io.rdbkit.inspector {
    requires static transitive org.jspecify;
    requires transitive io.rdbkit.converter;
    requires com.fasterxml.jackson.core;
    requires io.rdbkit.encodings;

    exports io.rdbkit.inspector;
}
