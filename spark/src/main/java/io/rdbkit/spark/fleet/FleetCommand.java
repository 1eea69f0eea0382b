package io.rdbkit.spark.fleet;

import io.rdbkit.converter.ConvertFlags;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.UsageException;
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
        CommandLine parser = JobFlags.addTo(new CommandLine(settings)).setExpandAtFiles(false);
        try {
            if (parser.parseArgs(arguments).isUsageHelpRequested()) {
                parser.usage(out);
                return 0;
            }
            settings.check();
            ConvertFlags flags = JobFlags.read(parser.getParseResult());
            boolean keepsCommands = TaskOptions.preview(flags).keepsCommands();
            JobSummary summary = new Fleet(session.get(), settings).convert(flags, keepsCommands);
            if (settings.printsJson) {
                out.println(JsonSummary.of(summary));
            } else {
                summary.printText(out);
            }
            summary.warnings().forEach(warning -> err.println("Warning: " + warning));
            return summary.exitCode();
        } catch (CommandLine.ParameterException | UsageException | IOException e) {
            Status status = e instanceof IOException ? Status.FAILED : Status.WRONG_USAGE;
            String message = Bytes.inert(String.valueOf(e.getMessage()));
            err.println("rdbkit: " + message + (status == Status.WRONG_USAGE ? "\nSee --help." : ""));
            if (settings.printsJson && !(e instanceof CommandLine.ParameterException)) {
                out.println(JsonSummary.of(status, new Failure(message)));
            }
            return status.exitCode;
        }
    }
}
