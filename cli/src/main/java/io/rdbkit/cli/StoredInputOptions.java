package io.rdbkit.cli;

import io.rdbkit.cli.view.Console;
import io.rdbkit.reader.Source;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** How an input is opened for a command that looks at its own bytes, and so has no use for a replay. */
class StoredInputOptions {
    @Option(
            names = "--member",
            paramLabel = "NAME",
            order = 80,
            description = "Which snapshot to read from an archive that has several.")
    @Nullable
    String member;

    /** The named input, with a progress bar on a terminal. */
    final Source source(String name, Console console) {
        return source(name, member, console);
    }

    /** The same, with another member of an archive than {@code --member} names. */
    Source source(String name, @Nullable String archiveMember, Console console) {
        Source source = InputOptions.plainSource(name, console);
        return console.showingProgress(archiveMember == null ? source : source.withMember(archiveMember));
    }
}
