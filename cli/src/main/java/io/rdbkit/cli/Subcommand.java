package io.rdbkit.cli;

import io.rdbkit.cli.view.Console;
import io.rdbkit.reader.UsageException;
import java.io.IOException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** What every command has. It throws for a failure, and {@link Failures} words it. */
@Command(sortOptions = false, abbreviateSynopsis = true, parameterListHeading = "%n", footerHeading = "%nExamples:%n")
abstract class Subcommand {
    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            order = 100,
            description = "Show this help.")
    boolean help;

    /** Returns the exit code. A {@link UsageException} stands for wrong usage. */
    abstract int run(Console console) throws IOException;

    /** Whether a failure, too, should be described in JSON. */
    boolean reportsAsJson() {
        return false;
    }
}
