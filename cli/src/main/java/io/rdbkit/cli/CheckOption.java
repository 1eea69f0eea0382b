package io.rdbkit.cli;

import com.fasterxml.jackson.core.JsonGenerator;
import io.rdbkit.converter.ConvertOptions;
import io.rdbkit.inspector.ConversionCheck;
import io.rdbkit.reader.Source;
import io.rdbkit.reader.UsageException;
import java.io.IOException;
import java.util.List;
import picocli.CommandLine.Option;

/** The proof that convert, split and merge can give of what they write. */
final class CheckOption {
    @Option(
            names = "--check",
            order = 21,
            description = "Verify the output and compare it with the input before it gets its name.")
    boolean isGiven;

    void refuseWith(boolean isDryRun) {
        if (isDryRun && isGiven) {
            throw new UsageException("a dry run writes nothing that --check could check. Leave one of them out.");
        }
    }

    ConvertOptions addTo(ConvertOptions options, List<Source> inputs) {
        return isGiven ? ConversionCheck.addTo(options, inputs) : options;
    }

    /** What follows "Wrote" in the summary. */
    String describe(String outputName) {
        return (isGiven ? "and checked " : "") + outputName;
    }

    void writeJson(JsonGenerator json) throws IOException {
        json.writeBooleanField("checked", isGiven);
    }
}
