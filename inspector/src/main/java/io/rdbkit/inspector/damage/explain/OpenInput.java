package io.rdbkit.inspector.damage.explain;

import io.rdbkit.inspector.ExplainOptions;
import io.rdbkit.inspector.ExplainedField;
import io.rdbkit.inspector.Explanation;
import io.rdbkit.inspector.Listener;
import io.rdbkit.reader.Source;
import io.rdbkit.reader.UsageException;
import java.io.IOException;

/** An input whose format is known, which hands itself to the walk for that format. */
public final class OpenInput implements Explanation {

    private final Content content;
    private final Recognition recognition;
    private final ExplainOptions options;
    private boolean isUsed;

    private OpenInput(Content content, Recognition recognition, ExplainOptions options) {
        this.content = content;
        this.recognition = recognition;
        this.options = options;
    }

    public static Explanation open(Source source, ExplainOptions options) throws IOException {
        Content content = Content.open(source, options);
        try {
            Format given = options.format().orElse(null);
            Recognition recognition = given != null ? new Recognition(given, false) : Recognition.of(content);
            if (recognition.format() != Format.SNAPSHOT && options.key().isPresent()) {
                throw new UsageException(source.name() + " is one value, not a snapshot, so it has no keys.");
            }
            return new OpenInput(content, recognition, options);
        } catch (IOException | RuntimeException e) {
            content.close();
            throw e;
        }
    }

    @Override
    public Format format() {
        return recognition.format();
    }

    @Override
    public boolean isFormatGuessed() {
        return recognition.isGuess();
    }

    @Override
    public boolean forEachField(Listener<ExplainedField> listener) throws IOException {
        if (isUsed) {
            throw new IllegalStateException("this explanation has been given");
        }
        isUsed = true;
        FieldSink sink = new FieldSink(listener, options);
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
