package io.rdbkit.cli;

import picocli.CommandLine.Option;

/** A command whose report can be had as JSON. */
abstract class ReportingCommand extends Subcommand {
    @Option(names = "--json", order = 99, description = "Report as JSON.")
    boolean json;

    @Override
    final boolean reportsAsJson() {
        return json;
    }
}
