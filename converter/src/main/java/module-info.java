import org.jspecify.annotations.NullMarked;

/** Rewrites a snapshot for another server, with no silent loss. */
@NullMarked
// The friends named below are built after this module, and lz4-java has a module name but no descriptor.
@SuppressWarnings({"module", "requires-automatic"})
module io.rdbkit.converter {
    requires static transitive org.jspecify;
    requires transitive io.rdbkit.reader;
    requires io.rdbkit.encodings;
    requires com.fasterxml.jackson.core;
    requires com.github.luben.zstd_jni;
    requires org.apache.commons.compress;
    requires org.apache.commons.io;
    requires org.lz4.java;
    requires org.tukaani.xz;

    exports io.rdbkit.converter;
    exports io.rdbkit.converter.edit to
            io.rdbkit.inspector,
            io.rdbkit.live,
            io.rdbkit.replay;
    exports io.rdbkit.converter.encode to
            io.rdbkit.inspector,
            io.rdbkit.live,
            io.rdbkit.replay;
    exports io.rdbkit.converter.file to
            io.rdbkit.inspector,
            io.rdbkit.live,
            io.rdbkit.replay;
    exports io.rdbkit.converter.function to
            io.rdbkit.inspector,
            io.rdbkit.live,
            io.rdbkit.replay;
    exports io.rdbkit.converter.function.lua to
            io.rdbkit.inspector,
            io.rdbkit.live,
            io.rdbkit.replay;
    exports io.rdbkit.converter.report to
            io.rdbkit.inspector,
            io.rdbkit.live,
            io.rdbkit.replay;
    exports io.rdbkit.converter.rewrite to
            io.rdbkit.inspector,
            io.rdbkit.live,
            io.rdbkit.replay;
    exports io.rdbkit.converter.spill to
            io.rdbkit.inspector,
            io.rdbkit.live,
            io.rdbkit.replay;
    exports io.rdbkit.converter.target to
            io.rdbkit.inspector,
            io.rdbkit.live,
            io.rdbkit.replay;
}
