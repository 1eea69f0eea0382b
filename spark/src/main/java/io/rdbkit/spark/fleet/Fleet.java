package io.rdbkit.spark.fleet;

import io.rdbkit.converter.ConvertFlags;
import io.rdbkit.reader.UsageException;
import io.rdbkit.spark.storage.FileListing;
import io.rdbkit.spark.storage.ListedFile;
import io.rdbkit.spark.storage.Storage;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.spark.SparkContext;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;
import scala.reflect.ClassTag;
import scala.runtime.BoxedUnit;

/** Runs a task for each file, and publishes each output as its task ends, so that a job that dies keeps what it did. */
final class Fleet {
    /** On an object store a rename is a copy, during which the driver only waits. */
    private static final int PUBLISHING_THREADS = 16;

    private static final Pattern LOCAL_WITH_RETRIES = Pattern.compile("local\\[.*,\\s*(\\d+)\\s*]");

    private final SparkSession spark;
    private final Settings settings;
    private final Storage storage;
    private final Publisher publisher;
    private final UnmatchedNames unmatched = new UnmatchedNames();

    Fleet(SparkSession spark, Settings settings) {
        this.spark = spark;
        this.settings = settings;
        storage = new Storage(spark, Map.of());
        publisher = new Publisher(storage, settings);
    }

    JobSummary convert(ConvertFlags flags, boolean keepsCommands) throws IOException {
        TaskOptions options = TaskOptions.resolve(flags, storage);
        Path given = new Path(settings.outputFolder);
        Path folder = storage.of(given).makeQualified(given);
        if (storage.find(folder).filter(FileStatus::isFile).isPresent()) {
            throw new UsageException(folder + " is a file. The outputs need a folder.");
        }
        FileListing listing = new FileListing(storage, settings.nameGlob);
        List<ListedFile> inputs = listing.list(List.of(settings.input));
        List<FileOutcome> outcomes = new ArrayList<>();
        List<Assignment> open = new ArrayList<>();
        for (Assignment assignment : Assignments.of(inputs, folder, settings.compression(), keepsCommands)) {
            publisher.obstacle(assignment).ifPresentOrElse(outcomes::add, () -> open.add(assignment));
        }
        if (!open.isEmpty()) {
            outcomes.addAll(run(open, options, new Path(folder, ".rdbkit-" + UUID.randomUUID())));
        }
        outcomes.sort(
                Comparator.comparing(outcome -> outcome.assignment().input().relativeName()));
        // A file that was not read to its end may have the names that the others lack.
        boolean hasReadAll = outcomes.stream().allMatch(outcome -> outcome.status() == Status.CONVERTED);
        return new JobSummary(
                outcomes, listing.otherFileCount(), settings.isDryRun, hasReadAll ? unmatched.warnings() : List.of());
    }

    private List<FileOutcome> run(List<Assignment> assignments, TaskOptions options, Path stagingFolder) {
        SparkContext context = spark.sparkContext();
        Map<Assignment, CompletableFuture<FileOutcome>> published = new ConcurrentHashMap<>();
        ExecutorService threads = Executors.newFixedThreadPool(PUBLISHING_THREADS);
        try {
            // Spark calls the handler once for each partition, with the result of the first attempt that succeeded.
            context.runJob(
                    JavaSparkContext.fromSparkContext(context)
                            .parallelize(assignments.stream().map(Parcel::pack).toList(), assignments.size())
                            .rdd(),
                    new FileAttempt(storage, options, settings.isDryRun, stagingFolder, maxFailures(context)),
                    (Object partition, byte[] parcel) -> {
                        FileAttempt.Result result = Parcel.unpack(parcel, FileAttempt.Result.class);
                        FileOutcome outcome = result.outcome();
                        unmatched.addAll(result.unmatched());
                        published.put(
                                outcome.assignment(),
                                CompletableFuture.supplyAsync(() -> publisher.publish(outcome), threads));
                        return BoxedUnit.UNIT;
                    },
                    ClassTag.<byte[]>apply(byte[].class));
        } catch (Exception e) {
            // Scala throws SparkException undeclared, when a task has run out of tries or the job is cancelled.
            String reason = "The job stopped before this file was done. "
                    + e.toString().lines().findFirst().orElse("");
            for (Assignment assignment : assignments) {
                published.putIfAbsent(
                        assignment,
                        CompletableFuture.completedFuture(
                                FileOutcome.withoutOutput(assignment, Status.FAILED, reason)));
            }
        }
        try {
            return published.values().stream().map(CompletableFuture::join).toList();
        } finally {
            threads.shutdown();
            Publisher.discard(storage, stagingFolder);
        }
    }

    /** In local mode Spark ignores the setting, and takes the number from the master's name. */
    private static int maxFailures(SparkContext context) {
        if (!context.isLocal()) {
            return context.getConf().getInt("spark.task.maxFailures", 4);
        }
        Matcher master = LOCAL_WITH_RETRIES.matcher(context.master());
        return master.matches() ? Integer.parseInt(master.group(1)) : 1;
    }
}
