import org.jspecify.annotations.NullMarked;

/** A streaming reader for Redis and Valkey snapshots. Start at {@code RdbReader}. */
@NullMarked
// The friends named below are built after this module, and lz4-java has a module name but no descriptor.
@SuppressWarnings({"module", "requires-automatic"})
module io.rdbkit.reader {
    requires static transitive org.jspecify;
    requires ch.randelshofer.fastdoubleparser;
    requires com.github.luben.zstd_jni;
    requires io.rdbkit.encodings;
    requires java.management;
    requires org.apache.commons.compress;
    requires org.lz4.java;
    requires org.tukaani.xz;

    exports io.rdbkit.reader;
    exports io.rdbkit.reader.buffer to
            io.rdbkit.converter,
            io.rdbkit.inspector,
            io.rdbkit.live,
            io.rdbkit.replay;
    exports io.rdbkit.reader.commands to
            io.rdbkit.converter,
            io.rdbkit.inspector,
            io.rdbkit.live,
            io.rdbkit.replay;
    exports io.rdbkit.reader.decode to
            io.rdbkit.converter,
            io.rdbkit.inspector,
            io.rdbkit.live,
            io.rdbkit.replay;
    exports io.rdbkit.reader.match to
            io.rdbkit.converter,
            io.rdbkit.inspector;
    exports io.rdbkit.reader.resync to
            io.rdbkit.inspector;
    exports io.rdbkit.reader.scan to
            io.rdbkit.converter,
            io.rdbkit.inspector,
            io.rdbkit.live,
            io.rdbkit.replay;
    exports io.rdbkit.reader.source to
            io.rdbkit.converter,
            io.rdbkit.inspector,
            io.rdbkit.live,
            io.rdbkit.replay;
}
