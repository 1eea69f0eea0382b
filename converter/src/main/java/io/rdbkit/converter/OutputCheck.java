package io.rdbkit.converter;

import java.io.IOException;
import java.nio.file.Path;

/** A last word on a finished output, before it gets its name. */
@FunctionalInterface
public interface OutputCheck {
    /** Reads the finished temporary file, and throws to have it deleted instead of renamed. */
    void check(Path output, ConversionReport report) throws IOException;
}
