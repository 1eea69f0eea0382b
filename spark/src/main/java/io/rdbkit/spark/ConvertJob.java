package io.rdbkit.spark;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.rdbkit.spark.fleet.FleetCommand;
import java.io.PrintWriter;
import org.apache.spark.sql.SparkSession;

/** Converts a fleet of snapshots, with a Spark task for each: {@code spark-submit rdbkit-spark.jar IN OUTDIR}. */
public final class ConvertJob {
    private ConvertJob() {}

    /** Runs the job, and exits with the code of its worst file. {@code --help} lists the arguments. */
    public static void main(String[] arguments) {
        int exitCode;
        try {
            exitCode = FleetCommand.run(
                    () -> SparkSession.builder().getOrCreate(),
                    new PrintWriter(System.out, true, UTF_8),
                    new PrintWriter(System.err, true, UTF_8),
                    arguments);
        } finally {
            if (SparkSession.getDefaultSession().isDefined()) {
                SparkSession.getDefaultSession().get().stop();
            }
        }
        // YARN counts a driver that calls exit as failed, even with 0.
        if (exitCode != 0) {
            System.exit(exitCode);
        }
    }
}
