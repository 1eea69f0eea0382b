package io.rdbkit.converter.file;

import static java.util.Objects.requireNonNull;

import io.rdbkit.reader.Source;
import io.rdbkit.reader.UsageException;
import io.rdbkit.reader.source.SourceFiles;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;

/** Decides from what is at a path whether and how it may be written. */
final class OutputPath {
    private static final int MAX_LINKS = 40;

    private OutputPath() {}

    static Sink open(Path path, boolean overwrites, List<Source> inputs) throws IOException {
        if (Files.isDirectory(path)) {
            throw refusal(path, "Is a folder; give the name of a file in it");
        }
        Path target = followLinks(path);
        Path folder = requireNonNull(target.getParent());
        checkIsNoInput(path, folder, inputs);
        if (Files.exists(target)) {
            if (!Files.isRegularFile(target)) {
                return DirectSink.owning(Files.newOutputStream(target, StandardOpenOption.WRITE));
            }
            if (isDescriptor(target)) {
                return DirectSink.owning(Files.newOutputStream(target, StandardOpenOption.APPEND));
            }
            if (!overwrites) {
                throw new FileAlreadyExistsException(path.toString());
            }
        }
        try {
            return StagedFile.create(target, overwrites, Permissions.forOutput(target, inputs));
        } catch (AccessDeniedException e) {
            throw new AccessDeniedException(path.toString(), null, "No permission to create a file in " + folder);
        } catch (FileSystemException e) {
            if (Files.isDirectory(folder)) {
                throw e;
            }
            throw Files.exists(folder)
                    ? refusal(path, folder + " is not a folder")
                    : new NoSuchFileException(
                            path.toString(), null, "The folder " + folder + " does not exist; create it first");
        }
    }

    /** Unlike {@link Path#toRealPath}, this also follows a link to a file that does not exist yet. */
    private static Path followLinks(Path path) throws IOException {
        Path target = path.toAbsolutePath();
        for (int links = 0; Files.isSymbolicLink(target) && !isDescriptor(target); links++) {
            if (links == MAX_LINKS) {
                throw refusal(path, "Too many levels of symbolic links");
            }
            target = target.resolveSibling(Files.readSymbolicLink(target));
        }
        return target;
    }

    /** Whether this is, like {@code /dev/stdout}, another name for something that the shell has opened already. */
    private static boolean isDescriptor(Path existing) throws IOException {
        Path folder = requireNonNull(existing.getParent()).toRealPath();
        return folder.endsWith("fd")
                && (folder.startsWith("/proc") || folder.toString().equals("/dev/fd"));
    }

    private static void checkIsNoInput(Path path, Path folder, List<Source> inputs) throws IOException {
        for (Source input : inputs) {
            Path inputPath = input.origin().orElse(null);
            if (inputPath == null) {
                continue;
            }
            SourceFiles stored = SourceFiles.of(inputPath);
            for (Path file : stored.files()) {
                if (isSameFile(path, file)) {
                    throw new UsageException("the output " + path + " is the same file as the input " + file
                            + ", which is never written; choose another name");
                }
            }
            if (stored.folder().isPresent()
                    && isSameFile(folder, stored.folder().get())) {
                throw new UsageException("the output " + path + " is inside the append-only folder "
                        + stored.folder().get() + ", which is never written; choose another folder");
            }
        }
    }

    private static boolean isSameFile(Path one, Path other) throws IOException {
        return Files.exists(one) && Files.exists(other) && Files.isSameFile(one, other);
    }

    private static FileSystemException refusal(Path path, String reason) {
        return new FileSystemException(path.toString(), null, reason);
    }
}
