package io.rdbkit.spark.fleet;

import io.rdbkit.converter.Compression;
import io.rdbkit.converter.ConversionReport;
import io.rdbkit.converter.ConvertOptions;
import io.rdbkit.converter.Converter;
import io.rdbkit.converter.DataLossException;
import io.rdbkit.converter.Destination;
import io.rdbkit.converter.Loss;
import io.rdbkit.converter.LossKind;
import io.rdbkit.converter.Remark;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.Source;
import io.rdbkit.reader.UsageException;
import io.rdbkit.spark.fleet.FileOutcome.Lost;
import io.rdbkit.spark.fleet.FileOutcome.Warning;
import io.rdbkit.spark.storage.Storage;
import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FSError;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.StreamCapabilities;
import org.apache.hadoop.fs.permission.FsAction;
import org.apache.hadoop.fs.permission.FsPermission;
import org.apache.spark.TaskContext;
import org.apache.spark.TaskKilledException;
import org.jspecify.annotations.Nullable;
import scala.Function1;
import scala.collection.Iterator;

/**
 * One try at a file, on an executor. It writes only to a staged file whose name no other try has, so a retry, a
 * speculative twin or a task that outlives its job can harm nothing. The driver gives the winner its real name.
 */
record FileAttempt(Storage storage, TaskOptions options, boolean isDryRun, Path stagingFolder, int maxFailures)
        implements Function1<Iterator<byte[]>, byte[]>, Serializable {
    private static final int BUFFER_BYTES = 64 << 10;
    private static final String LONE_BASE_REMARK = "base-file-only";

    /** What a task sends back. */
    record Result(FileOutcome outcome, UnmatchedNames unmatched) implements Serializable {}

    /** What the base of an append-only folder lacks. How many writes those are is not known. */
    private record LaterWrites(@Override boolean isAllowed) implements Loss {
        @Override
        public LossKind kind() {
            return LossKind.LATER_COMMANDS;
        }

        @Override
        public long count() {
            return 1;
        }

        @Override
        public String amount() {
            return "not counted";
        }

        @Override
        public List<Bytes> samples() {
            return List.of();
        }
    }

    private record LoneBase(
            @Override String id,
            @Override long count,
            @Override String message) implements Remark {
        @Override
        public boolean isWarning() {
            return true;
        }
    }

    @Override
    public byte[] apply(Iterator<byte[]> partition) {
        Assignment assignment = Parcel.unpack(partition.next(), Assignment.class);
        UnmatchedNames unmatched = new UnmatchedNames();
        FileOutcome outcome = run(assignment, TaskContext.get().attemptNumber() + 1 >= maxFailures, unmatched);
        return Parcel.pack(new Result(outcome, unmatched));
    }

    /** Throws only where another try may do better. The last one reports instead, so that the other files go on. */
    FileOutcome run(Assignment assignment, boolean isLastTry, UnmatchedNames unmatched) {
        try {
            return options.use(
                    storage, unmatched, read -> isDryRun ? dryRun(assignment, read) : stage(assignment, read));
        } catch (RdbException e) {
            return FileOutcome.damaged(assignment, e);
        } catch (DataLossException e) {
            return FileOutcome.refused(
                    assignment, e.losses().stream().map(Lost::of).toList(), List.of());
        } catch (UsageException e) {
            return FileOutcome.withoutOutput(assignment, Status.WRONG_USAGE, String.valueOf(e.getMessage()));
        } catch (TaskKilledException e) {
            throw e;
        } catch (IOException | RuntimeException | FSError e) {
            // Hadoop's local file system reports a full disk as an Error, on which Spark would end the executor.
            if (isLastTry) {
                return FileOutcome.failed(assignment, e);
            }
            throw new UncheckedIOException(new IOException(assignment.input().path() + ": " + e.getMessage(), e));
        }
    }

    private FileOutcome dryRun(Assignment assignment, ConvertOptions conversion) throws IOException {
        return judge(assignment, conversion, Converter.dryRun(source(assignment), conversion), null);
    }

    private FileOutcome stage(Assignment assignment, ConvertOptions conversion) throws IOException {
        Path path = new Path(stagingFolder, "." + UUID.randomUUID() + ".tmp");
        FileSystem files = storage.of(path);
        boolean isKept = false;
        try {
            ConversionReport report;
            long byteCount;
            try (FSDataOutputStream out = files.create(
                    path,
                    permissionFor(assignment.input().path()).applyUMask(FsPermission.getUMask(files.getConf())),
                    false,
                    BUFFER_BYTES,
                    files.getDefaultReplication(path),
                    files.getDefaultBlockSize(path),
                    null)) {
                Destination destination = Destination.of(
                                out, assignment.output().toString())
                        .withCompression(
                                Compression.forFileName(assignment.output().getName()));
                report = Converter.convert(source(assignment), destination, conversion);
                byteCount = out.getPos();
                if (out.hasCapability(StreamCapabilities.HSYNC)) {
                    out.hsync();
                }
            }
            FileOutcome outcome = judge(assignment, conversion, report, new FileOutcome.Staged(path, byteCount));
            isKept = outcome.staged() != null;
            return outcome;
        } finally {
            if (!isKept) {
                Publisher.discard(storage, path);
            }
        }
    }

    /** The converter closes the stream. */
    private Source source(Assignment assignment) throws IOException {
        Path path = assignment.input().path();
        return Source.of(storage.open(path), path.toString());
    }

    /** Snapshots hold secrets. This is a request, which a store without permissions ignores. */
    private FsPermission permissionFor(Path input) throws IOException {
        FsPermission known = storage.of(input).getFileStatus(input).getPermission();
        boolean isPublic = known.getGroupAction().implies(FsAction.READ)
                && known.getOtherAction().implies(FsAction.READ);
        FsAction others = isPublic ? FsAction.READ : FsAction.NONE;
        return new FsPermission(FsAction.READ_WRITE, others, others);
    }

    private FileOutcome judge(
            Assignment assignment,
            ConvertOptions conversion,
            ConversionReport report,
            FileOutcome.@Nullable Staged staged) {
        List<Lost> losses =
                new ArrayList<>(report.losses().stream().map(Lost::of).toList());
        List<Warning> warnings = new ArrayList<>();
        for (Remark remark : report.remarks()) {
            if (remark.id().equals(LONE_BASE_REMARK)) {
                // Here a folder's files are taken one by one, so the user did not choose to leave the others out.
                losses.add(Lost.of(new LaterWrites(conversion.allowedLosses().contains(LossKind.LATER_COMMANDS))));
                warnings.add(Warning.of(new LoneBase(
                        remark.id(),
                        remark.count(),
                        "This is the base of an append-only folder. `rdbkit convert` reads the whole folder.")));
            } else if (remark.isWarning()) {
                warnings.add(Warning.of(remark));
            }
        }
        return losses.stream().allMatch(Lost::isAllowed)
                ? new FileOutcome(assignment, Status.CONVERTED, report.keysWritten(), losses, warnings, null, staged)
                : FileOutcome.refused(assignment, losses, warnings);
    }
}
