package io.rdbkit.converter.batch;

import io.rdbkit.reader.source.SnapshotStream;
import io.rdbkit.reader.source.SourceFiles;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.FileSystemLoopException;
import java.nio.file.FileVisitOption;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Finds the snapshots under a folder: by content, and also by name, so that a ruined one is reported. */
final class SnapshotFinder extends SimpleFileVisitor<Path> {
    /** What rdbkit calls a file that it has not finished. */
    private static final Pattern UNFINISHED = Pattern.compile("\\.rdbkit-\\p{XDigit}+\\.tmp");

    /** A name that starts with "._" holds a Mac's attributes for another file. */
    private static final Pattern SNAPSHOT_NAME =
            Pattern.compile("(?is)(?!\\._).*\\.(rdb|aof)(\\.tar)?(\\.(gz|tgz|zst|zstd|lz4|xz|bz2|zip))?");

    /** An input by its relative name. It has a fault if it could not even be looked at. */
    record Found(Path name, long size, @Nullable IOException fault) {}

    final List<Found> found = new ArrayList<>();
    long otherFileCount;

    /** The real path of every file that is read. */
    final Set<Path> realFiles = new HashSet<>();

    private final Path root;
    private final Path outputFolder;
    private final Set<Path> appendOnlyParts = new HashSet<>();

    private SnapshotFinder(Path root, Path outputFolder) {
        this.root = root;
        this.outputFolder = outputFolder;
    }

    /** Follows links, and stays out of the output folder. */
    static SnapshotFinder search(Path root, Path outputFolder) throws IOException {
        SnapshotFinder finder = new SnapshotFinder(root, outputFolder);
        Files.walkFileTree(root, Set.of(FileVisitOption.FOLLOW_LINKS), Integer.MAX_VALUE, finder);
        finder.found.sort(Comparator.comparing(Found::name));
        return finder;
    }

    @Override
    public FileVisitResult preVisitDirectory(Path folder, BasicFileAttributes attributes) throws IOException {
        if (isUnfinished(folder) || (Files.exists(outputFolder) && Files.isSameFile(folder, outputFolder))) {
            return FileVisitResult.SKIP_SUBTREE;
        }
        // The manifest stands for its folder. Its base alone would lack the later writes.
        if (SnapshotStream.looksLikeSnapshot(folder)) {
            List<Path> files = SourceFiles.of(folder).files();
            appendOnlyParts.addAll(files.subList(1, files.size()));
        }
        return FileVisitResult.CONTINUE;
    }

    @Override
    public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) {
        boolean isNamedSo =
                SNAPSHOT_NAME.matcher(String.valueOf(file.getFileName())).matches();
        try {
            if (attributes.isRegularFile() && appendOnlyParts.contains(file.toRealPath())) {
                realFiles.add(file.toRealPath());
            } else if (isUnfinished(file) || !(isNamedSo || SnapshotStream.looksLikeSnapshot(file))) {
                otherFileCount++;
            } else if (attributes.isOther()) {
                throw new FileSystemException(file.toString(), null, "Is a pipe or a device; convert it by itself");
            } else {
                realFiles.add(file.toRealPath());
                found.add(new Found(root.relativize(file), sizeOf(file), null));
            }
        } catch (IOException e) {
            return visitFileFailed(file, e);
        }
        return FileVisitResult.CONTINUE;
    }

    private static long sizeOf(Path input) throws IOException {
        long size = 0;
        for (Path file : SourceFiles.of(input).files()) {
            size += Files.size(file);
        }
        return size;
    }

    @Override
    public FileVisitResult visitFileFailed(Path file, IOException fault) {
        if (!(fault instanceof FileSystemLoopException)) {
            found.add(new Found(root.relativize(file), 0, fault));
        }
        return FileVisitResult.CONTINUE;
    }

    @Override
    public FileVisitResult postVisitDirectory(Path folder, @Nullable IOException fault) {
        return fault == null ? FileVisitResult.CONTINUE : visitFileFailed(folder, fault);
    }

    static boolean isUnfinished(Path path) {
        return UNFINISHED.matcher(String.valueOf(path.getFileName())).matches();
    }
}
