package io.rdbkit.inspector;

import io.rdbkit.inspector.check.diff.Comparison;
import io.rdbkit.inspector.check.diff.Side;
import io.rdbkit.inspector.check.diff.TimedView;
import io.rdbkit.inspector.check.diff.View;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.Source;
import java.io.IOException;
import java.nio.file.Path;

/**
 * Compares the data in two snapshots, whatever their versions, encodings and order, in fixed memory.
 *
 * <pre>{@code
 * List<Difference> differences = new ArrayList<>();
 * DiffReport report = Differ.diff(before, after, DiffOptions.defaults(), differences::add);
 * }</pre>
 */
public final class Differ {

    private Differ() {}

    /** Compares two files. */
    public static DiffReport diff(Path before, Path after, DiffOptions options, Listener<Difference> listener)
            throws IOException {
        return diff(Source.of(before), Source.of(after), options, listener);
    }

    /**
     * Reads each input once, and twice more only to say what differs within keys. The listener gets what was removed or
     * changed, in the order of {@code before}, then what was added, in the order of {@code after}, and last the keys
     * that only have another expiry.
     *
     * @throws RdbException if an input is damaged or unsupported, or has a key twice
     */
    public static DiffReport diff(Source before, Source after, DiffOptions options, Listener<Difference> listener)
            throws IOException {
        View view = new TimedView(options);
        return Comparison.run(new Side(before, view), new Side(after, view), options, listener);
    }
}
