package io.rdbkit.spark.fleet;

import io.rdbkit.converter.Compression;
import io.rdbkit.converter.ConvertOptions;
import io.rdbkit.converter.Target;
import io.rdbkit.reader.UsageException;
import io.rdbkit.spark.storage.AllowedLosses;
import java.io.Serializable;
import java.util.ArrayList;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The job's arguments. They travel to the executors as they were typed, since {@link ConvertOptions} cannot. */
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
            names = "--to",
            paramLabel = "TARGET",
            description = "The server to write for. The default is redis-7.0, or the input's format if that is newer.")
    @Nullable
    String target;

    @Option(
            names = "--allow-loss",
            paramLabel = "KIND",
            split = ",",
            description = "Go on where these kinds of data would be lost, or for all of them.")
    ArrayList<String> allowedLosses = new ArrayList<>();

    @Option(
            names = "--drop-module",
            paramLabel = "NAME",
            split = ",",
            description = "Leave out the keys and aux data of these module types, or of all.")
    ArrayList<String> droppedModules = new ArrayList<>();

    @Option(names = "--keep-commands", description = "Copy the commands that follow a snapshot in an append-only file.")
    boolean keepsCommands;

    @Option(
            names = "--compress",
            paramLabel = "FORMAT",
            description = "none, gzip, zstd, lz4, xz or bzip2. The default is what each input's extension says.")
    @Nullable
    String compression;

    @Option(names = "--no-lzf", description = "Leave re-encoded values uncompressed: faster, and larger.")
    boolean noLzf;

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
        ConvertOptions unusedOptions = convertOptions();
        String unusedName = outputName("dump.rdb");
    }

    ConvertOptions convertOptions() {
        ConvertOptions options = ConvertOptions.defaults()
                .withThreads(1)
                .withLzf(!noLzf)
                .withCommandsKept(keepsCommands)
                .withAllowedLosses(AllowedLosses.parse(String.join(",", allowedLosses)))
                .withDroppedModules(droppedModules.stream()
                        .map(String::strip)
                        .map(name ->
                                name.equalsIgnoreCase(ConvertOptions.ALL_MODULES) ? ConvertOptions.ALL_MODULES : name)
                        .toList());
        return target == null ? options : options.withTarget(Target.parse(target));
    }

    /** The input's name, with extensions that are true of the output, which is never an archive. */
    String outputName(String inputName) {
        String name = inputName.replaceFirst("(?i)\\.tgz$", ".tar.gz");
        Compression stored = Compression.forFileName(name);
        String bare = stored == Compression.NONE ? name : name.substring(0, name.lastIndexOf('.'));
        return bare.replaceFirst("(?i)(\\.rdb)?\\.(tar|zip)$", ".rdb")
                + (compression == null ? stored : Compression.parse(compression)).extension();
    }
}
