package io.rdbkit.inspector.check.diff;

import io.rdbkit.inspector.Difference;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** Words the first few items of a value that only one input has, and counts the rest. */
final class Preview extends Wording {
    private static final long[] SHOWN_ITEMS = {0, 1, 2, 3, 4};

    private final Map<Long, InnerChanges.Label> labels;

    Preview() {
        this(new TreeMap<>());
    }

    private Preview(Map<Long, InnerChanges.Label> labels) {
        super(labels, SHOWN_ITEMS);
        this.labels = labels;
    }

    /** A string is one item here, since there is no change in it that needs a place. */
    @Override
    void string(InputStream in, long length) throws IOException {
        begin(ItemKind.STRING_START);
        content(in, length).end();
    }

    Listed toListed(Difference.Kind kind, RecordSummary summary) {
        List<Difference.Change> contents = new ArrayList<>();
        for (InnerChanges.Label label : labels.values()) {
            Optional<String> content = Optional.of(label.content());
            contents.add(
                    kind == Difference.Kind.ADDED
                            ? new Listed.Worded(label.name(), Optional.empty(), content)
                            : new Listed.Worded(label.name(), content, Optional.empty()));
        }
        return new Listed(kind, summary, List.of(), 0, List.copyOf(contents), itemCount() - contents.size());
    }
}
