import org.jspecify.annotations.NullMarked;

/** Describes, verifies, compares and exports snapshots. */
@NullMarked
// The friend named below is built after this module, and RE2/J has no descriptor.
@SuppressWarnings({"module", "requires-automatic"})
module io.rdbkit.inspector {
    requires static transitive org.jspecify;
    requires transitive io.rdbkit.converter;
    requires com.fasterxml.jackson.core;
    requires io.rdbkit.encodings;
    requires org.apache.commons.compress;
    requires org.apache.commons.io;
    requires re2j;

    exports io.rdbkit.inspector;
    exports io.rdbkit.inspector.check.diff to
            io.rdbkit.live;
    exports io.rdbkit.inspector.check.verify to
            io.rdbkit.live;
    exports io.rdbkit.inspector.text.export to
            io.rdbkit.live;
    exports io.rdbkit.inspector.text.resp to
            io.rdbkit.live;
}
