import org.jspecify.annotations.NullMarked;

/** Redis's compact encodings on byte arrays: ziplist, listpack, zipmap, intset, LZF and CRC-64. */
@NullMarked
@SuppressWarnings("module") // The friends named below are built after this module.
module io.rdbkit.encodings {
    requires static transitive org.jspecify;

    exports io.rdbkit.encodings;
    exports io.rdbkit.encodings.internal to
            io.rdbkit.reader,
            io.rdbkit.converter,
            io.rdbkit.inspector,
            io.rdbkit.live,
            io.rdbkit.replay;
}
