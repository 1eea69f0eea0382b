import org.jspecify.annotations.NullMarked;

/** A streaming reader for Redis and Valkey snapshots. Start at {@code RdbReader}. */
@NullMarked
@SuppressWarnings("module") // The friends named below are built after this module.
module io.rdbkit.reader {
    requires static transitive org.jspecify;
    requires ch.randelshofer.fastdoubleparser;
    requires com.github.luben.zstd_jni;
    requires io.rdbkit.encodings;

    exports io.rdbkit.reader;
    exports io.rdbkit.reader.buffer to
            io.rdbkit.converter,
            io.rdbkit.inspector;
    exports io.rdbkit.reader.decode to
            io.rdbkit.converter,
            io.rdbkit.inspector;
    exports io.rdbkit.reader.scan to
            io.rdbkit.converter,
            io.rdbkit.inspector;
    exports io.rdbkit.reader.source to
            io.rdbkit.converter,
            io.rdbkit.inspector;
}
