package io.rdbkit.inspector.damage.explain;

import io.rdbkit.inspector.ExplainOptions;
import io.rdbkit.inspector.ExplainedField;
import io.rdbkit.inspector.Explanation;
import io.rdbkit.inspector.Listener;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.Source;
import io.rdbkit.reader.UsageException;
import io.rdbkit.reader.decode.RecordDecoder;
import io.rdbkit.reader.resync.Image;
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
            if (!Content.hasRecords(recognition.format()) && options.key().isPresent()) {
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
            case SNAPSHOT, LOG -> {
                return explainRecords(sink);
            }
            case DUMP -> PayloadWalk.explain(content, sink);
            default -> BareWalk.explain(content, format(), sink);
        }
        return true;
    }

    private boolean explainRecords(FieldSink sink) throws IOException {
        if (options.offset().isPresent()
                && !content.isLog()
                && !hasHeader()
                && content.image().size() > 0) {
            Image image = content.image();
            sink.checkMarkIsWithin(image.size() + 1);
            if (!PastDamage.explainAt(image, 0, options.offset().getAsLong(), sink)) {
                sink.showMarkAlone(image);
            }
            return true;
        }
        if (recognition.isGuess() && options.key().isEmpty()) {
            PastDamage.explainAll(content.image(), sink);
            return true;
        }
        return SnapshotWalk.explain(content, options, sink);
    }

    private boolean hasHeader() throws IOException {
        try (RecordDecoder file = RecordDecoder.open(content.reopen())) {
            return file.hasSnapshot();
        } catch (RdbException e) {
            return false;
        }
    }

    @Override
    public void close() throws IOException {
        content.close();
    }
}
