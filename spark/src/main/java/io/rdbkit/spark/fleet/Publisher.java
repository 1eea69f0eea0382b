package io.rdbkit.spark.fleet;

import io.rdbkit.spark.storage.Storage;
import java.io.IOException;
import java.util.Optional;
import java.util.UUID;
import org.apache.hadoop.fs.FSError;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Gives staged outputs their names, on the driver alone. Hadoop's file systems differ on renaming over a file, onto a
 * folder, into a missing folder and on how they say no; so this renames only a file, to a free name in a folder that exists.
 */
record Publisher(Storage storage, Settings settings) {
    private static final Logger LOG = LoggerFactory.getLogger(Publisher.class);

    /** The outcome of a file whose output's name is taken, or none if it may be written. */
    Optional<FileOutcome> obstacle(Assignment assignment) throws IOException {
        Path output = assignment.output();
        FileStatus existing = storage.find(output).orElse(null);
        if (existing == null || (existing.isFile() && settings.overwrites)) {
            return Optional.empty();
        }
        if (existing.isFile() && settings.skipsExisting) {
            return Optional.of(FileOutcome.skipped(assignment));
        }
        String problem = existing.isFile()
                ? " exists already. Replace it with --force, or keep it with --skip-existing."
                : " is a folder. Move it away, or choose another output folder.";
        return Optional.of(FileOutcome.withoutOutput(assignment, Status.WRONG_USAGE, output + problem));
    }

    FileOutcome publish(FileOutcome outcome) {
        FileOutcome.Staged staged = outcome.staged();
        if (staged == null) {
            return outcome;
        }
        try {
            Optional<FileOutcome> obstacle = obstacle(outcome.assignment());
            if (obstacle.isEmpty()) {
                move(staged, outcome.assignment().output());
            }
            return obstacle.orElse(outcome);
        } catch (IOException | RuntimeException | FSError e) {
            return FileOutcome.failed(outcome.assignment(), e);
        }
    }

    private void move(FileOutcome.Staged staged, Path output) throws IOException {
        if (storage.find(staged.path()).map(FileStatus::getLen).orElse(-1L) != staged.byteCount()) {
            throw new IOException("The driver does not see all that an executor wrote to " + staged.path()
                    + ". Write to a file system that they share.");
        }
        FileSystem files = storage.of(output);
        if (!files.mkdirs(output.getParent())) {
            throw new IOException("Cannot make the folder " + output.getParent());
        }
        storage.deleteChecksumOf(output);
        if (storage.find(output).isEmpty()) {
            rename(files, staged.path(), output);
            return;
        }
        // Beside the output, not in the staging folder, so that no failure gets the earlier output deleted.
        Path earlier = Storage.child(output.getParent(), "." + output.getName() + "." + UUID.randomUUID() + ".old");
        rename(files, output, earlier);
        try {
            rename(files, staged.path(), output);
        } catch (IOException e) {
            if (storage.find(output).isPresent() || !files.rename(earlier, output)) {
                throw new IOException(e.getMessage() + ". The earlier output is now " + earlier, e);
            }
            throw e;
        }
        discard(storage, earlier);
    }

    private static void rename(FileSystem files, Path from, Path to) throws IOException {
        if (!files.rename(from, to)) {
            throw new IOException("Cannot rename " + from + " to " + to);
        }
    }

    /** Deletes a hidden file or folder of this job's. One that stays costs only space. */
    static void discard(Storage storage, Path path) {
        try {
            boolean unused = storage.of(path).delete(path, true);
        } catch (IOException e) {
            LOG.warn("Could not delete {}, which is no longer needed", path, e);
        }
    }
}
