package io.rdbkit.inspector;

import io.rdbkit.inspector.check.verify.Verification;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.Source;
import java.io.IOException;
import java.nio.file.Path;

/**
 * Checks a snapshot as deeply as a server does under {@code sanitize-dump-payload yes}, in fixed memory.
 *
 * <pre>{@code
 * VerifyReport report = Verifier.verify(Path.of("dump.rdb"), VerifyOptions.defaults());
 * report.warnings().forEach(warning -> System.out.println(warning.message()));
 * }</pre>
 */
public final class Verifier {
    private Verifier() {}

    /** Verifies a file. */
    public static VerifyReport verify(Path input, VerifyOptions options) throws IOException {
        return verify(Source.of(input), options);
    }

    /**
     * Reads the whole snapshot, once.
     *
     * @throws RdbException for the first error, or if the options have a listener for errors, only for an input
     *     that does not start as a snapshot
     */
    public static VerifyReport verify(Source input, VerifyOptions options) throws IOException {
        return Verification.run(input, options);
    }
}
