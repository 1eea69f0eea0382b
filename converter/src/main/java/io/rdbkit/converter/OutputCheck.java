package io.rdbkit.converter;

import io.rdbkit.converter.rewrite.FinishedReport;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** A last word on a finished output, before it gets its name. */
@FunctionalInterface
public interface OutputCheck {
    /** Reads the finished temporary file, and throws to have it deleted instead of renamed. */
    void check(Path output, ConversionReport report) throws IOException;

    /** The same for all the parts of a split, in the report's order. By default it checks each by itself. */
    default void checkParts(List<Path> outputs, SplitReport report) throws IOException {
        for (int i = 0; i < outputs.size(); i++) {
            SplitReport.Part part = report.parts().get(i);
            check(outputs.get(i), FinishedReport.ofPart(report.total(), part.keyCount(), part.byteCount()));
        }
    }
}
