package io.rdbkit.spark.fleet;

import java.io.IOException;
import java.io.PrintWriter;
import java.util.function.Supplier;
import org.apache.spark.sql.SparkSession;
import picocli.CommandLine;

/** From arguments to a summary and an exit code. */
public final class FleetCommand {
    private FleetCommand() {}

    /** Asks for the session only once the arguments are known to be sound, and leaves it running. */
    public static int run(Supplier<SparkSession> session, PrintWriter out, PrintWriter err, String... arguments) {
        Settings settings = new Settings();
        CommandLine parser = new CommandLine(settings).setExpandAtFiles(false);
        try {
            if (parser.parseArgs(arguments).isUsageHelpRequested()) {
                parser.usage(out);
                return 0;
            }
            settings.check();
            Summary summary = new Summary(new Fleet(session.get(), settings).convert(), settings.isDryRun);
            if (settings.printsJson) {
                summary.printJson(out);
            } else {
                summary.printText(out);
            }
            return summary.exitCode();
        } catch (CommandLine.ParameterException | IllegalArgumentException e) {
            err.println("rdbkit: " + Summary.inert(String.valueOf(e.getMessage())) + "\nSee --help.");
            return Status.WRONG_USAGE.exitCode;
        } catch (IOException e) {
            err.println("rdbkit: " + Summary.inert(String.valueOf(e.getMessage())));
            return Status.FAILED.exitCode;
        }
    }
}
