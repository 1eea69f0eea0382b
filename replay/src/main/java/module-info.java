import org.jspecify.annotations.NullMarked;

/** Applies an append-only log's commands to its snapshot, with no server. Start at {@code Replayer}. */
@NullMarked
module io.rdbkit.replay {
    requires static transitive org.jspecify;
    requires transitive io.rdbkit.converter;
    requires io.rdbkit.encodings;
    requires com.dynatrace.hash4j;
    requires org.apache.commons.codec;

    exports io.rdbkit.replay;
}
