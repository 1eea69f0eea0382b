package io.rdbkit.spark.fleet;

import io.rdbkit.converter.Compression;
import io.rdbkit.reader.UsageException;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The job's own arguments. {@link JobFlags} adds those that say how to convert. */
@Command(
        name = "spark-submit rdbkit-spark.jar",
        sortOptions = false,
        abbreviateSynopsis = true,
        description = "Converts every snapshot under IN, with a Spark task for each, and keeps their relative names.",
        footer = {"", "Example:", "  spark-submit rdbkit-spark.jar hdfs:///dumps hdfs:///valkey --to valkey-8"})
final class Settings implements Serializable {
    private static final long serialVersionUID = 1L;

    @Parameters(index = "0", paramLabel = "IN", description = "A folder, a file or a quoted glob.")
    String input = "";

    @Parameters(index = "1", paramLabel = "OUTDIR", description = "A folder that the driver and the executors share.")
    String outputFolder = "";

    @Option(
            names = "--compress",
            paramLabel = "FORMAT",
            description = "none, gzip, zstd, lz4, xz or bzip2. The default is what each input's extension says.")
    @Nullable
    String compression;

    @Option(names = "--file-glob", paramLabel = "GLOB", description = "Take only files so named, such as '*.rdb'.")
    String nameGlob = "*";

    @Option(
            names = {"-f", "--force"},
            description = "Replace outputs that exist.")
    boolean overwrites;

    @Option(names = "--skip-existing", description = "Leave outputs that exist, to finish an earlier run.")
    boolean skipsExisting;

    @Option(names = "--dry-run", description = "Read everything and report, but write nothing.")
    boolean isDryRun;

    @Option(names = "--json", description = "Report as JSON, as rdbkit batch does.")
    boolean printsJson;

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            description = "Show this help.")
    boolean wantsHelp;

    /** Fails on a mistake, before a cluster is asked for anything. */
    void check() {
        if (overwrites && skipsExisting) {
            throw new UsageException("give --force or --skip-existing, not both.");
        }
        Compression unused = compression();
    }

    /** The compression of every output, or null for each input's own. */
    @Nullable
    Compression compression() {
        return compression == null ? null : Compression.parse(compression);
    }
}
