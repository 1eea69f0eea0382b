package io.rdbkit.inspector;

import io.rdbkit.inspector.damage.explain.OpenInput;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.Source;
import io.rdbkit.reader.UsageException;
import java.io.IOException;
import java.nio.file.Path;

/**
 * Says what each byte of a snapshot, a {@code DUMP} payload or a bare packed value means, in fixed memory.
 *
 * <pre>{@code
 * ExplainOptions options = ExplainOptions.defaults().withKey(Bytes.of("user:1"));
 * try (Explanation explanation = Explainer.explain(Path.of("dump.rdb"), options)) {
 *     explanation.forEachField(field -> System.out.println(field.offset() + " " + field.name() + ": " + field.meaning()));
 * }
 * }</pre>
 */
public final class Explainer {
    private Explainer() {}

    /** Opens a file. */
    public static Explanation explain(Path input, ExplainOptions options) throws IOException {
        return explain(Source.of(input), options);
    }

    /**
     * Opens the input and works out its format, unless the options give one. The caller closes the result.
     *
     * @throws RdbException if it is like none of the formats
     * @throws UsageException if it fits several equally well, or a key is asked of what has none
     */
    public static Explanation explain(Source input, ExplainOptions options) throws IOException {
        return OpenInput.open(input, options);
    }
}
