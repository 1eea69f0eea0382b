package io.rdbkit.inspector;

import io.rdbkit.inspector.explain.BareWalk;
import io.rdbkit.inspector.explain.Content;
import io.rdbkit.inspector.explain.FieldSink;
import io.rdbkit.inspector.explain.PayloadWalk;
import io.rdbkit.inspector.explain.Recognition;
import io.rdbkit.inspector.explain.SnapshotWalk;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.Source;
import java.io.Closeable;
import java.io.IOException;

/**
 * Says what each byte of a snapshot, a {@code DUMP} payload or a bare packed value means, in fixed memory.
 *
 * <pre>{@code
 * ExplainOptions options = ExplainOptions.defaults().withKey(Bytes.of("user:1"));
 * try (Explanation explanation = Explanation.open(Source.of(Path.of("dump.rdb")), options)) {
 *     explanation.forEachField(field -> System.out.println(field.offset() + " " + field.name() + ": " + field.meaning()));
 * }
 * }</pre>
 */
public final class Explanation implements Closeable {
    /** What can be explained. */
    public enum Format {
        /** A snapshot file, with whatever follows its checksum. */
        SNAPSHOT,
        /** What the {@code DUMP} command returns: one value, a version and a checksum. */
        DUMP,
        /** A bare ziplist. */
        ZIPLIST,
        /** A bare listpack. */
        LISTPACK,
        /** A bare zipmap. */
        ZIPMAP,
        /** A bare intset. */
        INTSET
    }

    /** Receives the fields in the input's order. */
    @FunctionalInterface
    public interface Listener {
        /** Takes a field, which it may keep. An exception ends the explanation. */
        void accept(ExplainedField field) throws IOException;
    }

    private final Content content;
    private final Recognition recognition;
    private final ExplainOptions options;
    private boolean isUsed;

    private Explanation(Content content, Recognition recognition, ExplainOptions options) {
        this.content = content;
        this.recognition = recognition;
        this.options = options;
    }

    /**
     * Opens the input and works out its format, unless the options give one.
     *
     * @throws RdbException if it is like none of the formats
     * @throws IllegalArgumentException if it fits several equally well, or a key is asked of what has none
     */
    public static Explanation open(Source source, ExplainOptions options) throws IOException {
        Content content = Content.open(source, options);
        try {
            Format given = options.format().orElse(null);
            Recognition recognition = given != null ? new Recognition(given, false) : Recognition.of(content);
            if (recognition.format() != Format.SNAPSHOT && options.key().isPresent()) {
                throw new IllegalArgumentException(source.name() + " is one value, not a snapshot, so it has no keys.");
            }
            return new Explanation(content, recognition, options);
        } catch (IOException | RuntimeException e) {
            content.close();
            throw e;
        }
    }

    /** The format in which the input is read. */
    public Format format() {
        return recognition.format();
    }

    /** Whether the input is sound in no format, so that {@link #format()} is only the one that it is most like. */
    public boolean isFormatGuessed() {
        return recognition.isGuess();
    }

    /**
     * Explains the input. It can be called once.
     *
     * @return false if the key that was asked for is not there
     * @throws RdbException on damage, after the fields before it and one that shows it
     * @throws IllegalArgumentException if the offset that was asked for is past the end
     */
    public boolean forEachField(Listener consumer) throws IOException {
        if (isUsed) {
            throw new IllegalStateException("this explanation has been given");
        }
        isUsed = true;
        FieldSink sink = new FieldSink(consumer, options);
        switch (format()) {
            case SNAPSHOT -> {
                return SnapshotWalk.explain(content, options, sink);
            }
            case DUMP -> PayloadWalk.explain(content, sink);
            default -> BareWalk.explain(content, format(), sink);
        }
        return true;
    }

    @Override
    public void close() throws IOException {
        content.close();
    }
}
