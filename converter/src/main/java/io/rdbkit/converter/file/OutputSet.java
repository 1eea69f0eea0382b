package io.rdbkit.converter.file;

import static java.util.Objects.requireNonNull;

import io.rdbkit.converter.Compression;
import io.rdbkit.converter.Destination;
import io.rdbkit.reader.Source;
import io.rdbkit.reader.UsageException;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Files in one folder, of which all appear or none. A new folder is filled under a hidden name and renamed in one
 * step. In a folder that exists the files are named one by one, and a failure puts back what was there.
 */
public final class OutputSet implements Closeable {
    private final Path folder;
    private final boolean overwrites;
    private final List<Source> inputs;
    private final @Nullable Path staging;
    private final Map<String, OutputFile> files = new LinkedHashMap<>();
    private long compressorBytes;

    public OutputSet(Path folder, boolean overwrites, List<Source> inputs) throws IOException {
        this.folder = folder;
        this.overwrites = overwrites;
        this.inputs = inputs;
        staging = Files.isDirectory(folder) ? null : stage(folder);
    }

    private static Path stage(Path folder) throws IOException {
        if (Files.exists(folder, LinkOption.NOFOLLOW_LINKS)) {
            throw new UsageException(folder + " is not a folder. Name a folder for the parts.");
        }
        Path staging = folder.toAbsolutePath().resolveSibling(TemporaryFiles.newName());
        try {
            Path parent = requireNonNull(staging.getParent());
            if (!Files.exists(parent)) {
                Files.createDirectories(parent);
            }
            TemporaryFiles.createFolder(staging);
        } catch (IOException e) {
            throw WriteFailure.naming(folder.toString(), e);
        }
        return staging;
    }

    /** Starts a file, compressed as its name says. It belongs to this set, which closes it. */
    public OutputFile create(String name) throws IOException {
        Path path = (staging == null ? folder : staging).resolve(name);
        if (Files.exists(path) && !Files.isRegularFile(path)) {
            throw new FileSystemException(path.toString(), null, "Is not a file; move it, or choose another folder");
        }
        Destination destination = Destination.of(path).withOverwrite(overwrites);
        OutputFile file = OutputFile.create(destination, inputs);
        compressorBytes += memoryFor(destination.compression());
        if (compressorBytes > Runtime.getRuntime().maxMemory() / 4 && destination.compression() != Compression.NONE) {
            file.deferCompression();
        }
        files.put(name, file);
        return file;
    }

    /** About what one open compressor takes, on the heap and beside it. */
    private static long memoryFor(Compression compression) {
        return switch (compression) {
            case NONE -> 0;
            case GZIP -> 400 << 10;
            case LZ4 -> 1 << 20;
            case ZSTD -> 4 << 20;
            case XZ, BZIP2 -> 10 << 20;
        };
    }

    /** Forces every file to the disk, and then gives all their names. */
    public void commit() throws IOException {
        for (OutputFile file : files.values()) {
            file.finish();
        }
        if (staging == null) {
            TemporaryFiles.runUninterrupted(this::commitInPlace);
            return;
        }
        for (OutputFile file : files.values()) {
            file.commit();
        }
        TemporaryFiles.runUninterrupted(() -> publish(staging));
        StagedFile.forceFolderOf(staging);
    }

    private void publish(Path filled) throws IOException {
        if (folder.getFileSystem().equals(FileSystems.getDefault())) {
            Files.move(filled, folder);
            return;
        }
        // Where a folder is only a prefix of names, as in a zip, renaming it leaves its files behind.
        List<Path> added = new ArrayList<>(List.of(Files.createDirectory(folder)));
        try {
            for (String name : files.keySet()) {
                added.add(0, Files.move(filled.resolve(name), folder.resolve(name)));
            }
        } catch (IOException | RuntimeException e) {
            undo(added, Map.of(), e);
            throw e;
        }
    }

    private void commitInPlace() throws IOException {
        List<Path> added = new ArrayList<>();
        Map<Path, Path> setAside = new HashMap<>();
        try {
            for (Map.Entry<String, OutputFile> file : files.entrySet()) {
                Path path = folder.resolve(file.getKey());
                if (overwrites && Files.isRegularFile(path)) {
                    Path old = path.toRealPath();
                    setAside.put(old, Files.move(old, old.resolveSibling(TemporaryFiles.newName() + ".old")));
                }
                file.getValue().commit();
                added.add(path.toRealPath());
            }
        } catch (IOException | RuntimeException e) {
            undo(added, setAside, e);
            throw e;
        }
        for (Path old : setAside.values()) {
            Files.delete(old);
        }
    }

    private static void undo(List<Path> added, Map<Path, Path> setAside, Exception failure) {
        try {
            for (Path path : added) {
                Files.deleteIfExists(path);
            }
            for (Map.Entry<Path, Path> old : setAside.entrySet()) {
                Files.move(old.getValue(), old.getKey());
            }
        } catch (IOException stuck) {
            failure.addSuppressed(stuck);
        }
    }

    /** Removes whatever has not been committed. */
    @Override
    public void close() throws IOException {
        IOException failure = null;
        for (OutputFile file : files.values()) {
            try {
                file.close();
            } catch (IOException e) {
                failure = e;
            }
        }
        if (staging != null) {
            TemporaryFiles.delete(staging);
        }
        if (failure != null) {
            throw failure;
        }
    }
}
