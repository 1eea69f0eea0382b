package io.rdbkit.converter.batch;

import static java.util.Objects.requireNonNull;

import io.rdbkit.converter.DestinationFolder;
import io.rdbkit.reader.UsageException;
import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** A batch's two folders. Either may lie in the other, and no output may land among the inputs. */
final class Folders {
    private final Path inputFolder;
    private final DestinationFolder destination;
    private final Path realInputFolder;
    private final Path realOutputFolder;
    final SnapshotFinder inputs;

    Folders(Path inputFolder, DestinationFolder destination) throws IOException {
        this.inputFolder = inputFolder;
        this.destination = destination;
        realInputFolder = inputFolder.toRealPath();
        realOutputFolder = realPath(destination.path());
        for (Path folder : List.of(inputFolder, destination.path())) {
            if (Files.exists(folder) && !Files.isDirectory(folder)) {
                throw new UsageException(folder + " is not a folder. For one file, use `rdbkit convert`.");
            }
        }
        if (realInputFolder.equals(realOutputFolder)) {
            throw new UsageException(
                    "the output folder is the input folder, and inputs are never written. Choose another.");
        }
        inputs = SnapshotFinder.search(inputFolder, destination.path());
        if (inputs.found.isEmpty()) {
            throw new UsageException("there is no snapshot under " + inputFolder + ". The input folder comes first.");
        }
    }

    boolean overwrites() {
        return destination.overwrites();
    }

    Path input(Path name) {
        return inputFolder.resolve(name);
    }

    /** The output's path, if it may be written. */
    Path output(Path name) throws IOException {
        Path folder = destination.path();
        // A path keeps bytes that are not text in this locale, but belongs to its own file system.
        Path output = name.getFileSystem().equals(folder.getFileSystem())
                ? folder.resolve(name)
                : folder.resolve(FileNames.looseText(name));
        Path real = realPath(output);
        boolean isSetApart = realOutputFolder.startsWith(realInputFolder) && real.startsWith(realOutputFolder);
        if (inputs.realFiles.contains(real) || (real.startsWith(realInputFolder) && !isSetApart)) {
            throw new UsageException("the output " + output
                    + " would be among the inputs, which are never written. Choose another folder.");
        }
        if (Files.exists(output) && !Files.isRegularFile(output)) {
            throw new FileSystemException(output.toString(), null, "Is not a file; move it away");
        }
        return output;
    }

    /** Makes a folder with its parents, unless it is there. */
    static void create(Path folder) throws IOException {
        try {
            if (!Files.isDirectory(folder)) {
                Files.createDirectories(folder);
            }
        } catch (FileAlreadyExistsException e) {
            throw (IOException)
                    new FileSystemException(e.getFile(), null, "Is not a folder; move it away").initCause(e);
        }
    }

    /** Where a path leads, though its last parts may not exist yet. */
    private static Path realPath(Path path) throws IOException {
        Path absolute = path.toAbsolutePath();
        Path parent = absolute.getParent();
        return parent == null || Files.exists(absolute)
                ? absolute.toRealPath()
                : realPath(parent)
                        .resolve(requireNonNull(absolute.getFileName()))
                        .normalize();
    }
}
