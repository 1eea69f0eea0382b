package io.rdbkit.cli;

import io.rdbkit.converter.FlagValues;
import io.rdbkit.converter.Payloads;
import io.rdbkit.reader.Source;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Lets a payload from {@code DUMP} stand where a snapshot is expected. */
final class PayloadOption {
    @Option(
            names = "--payload-key",
            paramLabel = "KEY",
            order = 79,
            description = "The input is a payload from DUMP. Read it as a key of this name, in database 0.")
    @Nullable
    String key;

    Source applyTo(Source input) throws IOException {
        return key == null ? input : Payloads.asSnapshot(input, FlagValues.key(key));
    }
}
