package io.rdbkit.reader.source;

import static java.util.Objects.requireNonNull;

import io.rdbkit.reader.Bytes;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Finds the manifest and the parts of a multi-part append-only folder. */
final class AppendOnlyFolder {
    private AppendOnlyFolder() {}

    /** Whether a file that is no snapshot and no wrapper is a manifest. Its name counts, so that a ruined one is called so. */
    static boolean isManifest(String name, Lookahead content) {
        return name.endsWith(".aof.manifest") || Manifest.startsAt(content);
    }

    /** A server writes its next manifest and base under "temp-", and macOS keeps attributes under "._". */
    static boolean isLeftover(String fileName) {
        return fileName.startsWith("temp-") || fileName.startsWith("._");
    }

    static boolean isManifest(Path file) throws IOException {
        if (!Files.isRegularFile(file)) {
            return false;
        }
        try (InputStream stream = Files.newInputStream(file)) {
            Lookahead content = new Lookahead(stream);
            return !Wrapper.startsSnapshot(content) && isManifest(file.toString(), content);
        }
    }

    static List<Path> manifestsIn(Path folder) throws IOException {
        List<Path> manifests = new ArrayList<>();
        try (DirectoryStream<Path> files = Files.newDirectoryStream(folder, "*.manifest")) {
            for (Path file : files) {
                if (!isLeftover(String.valueOf(file.getFileName())) && isManifest(file)) {
                    manifests.add(file);
                }
            }
        } catch (DirectoryIteratorException e) {
            throw e.getCause();
        }
        manifests.sort(null);
        return manifests;
    }

    static Path manifestOf(Path folder) throws IOException {
        List<Path> manifests = manifestsIn(folder);
        if (manifests.size() == 1) {
            return manifests.get(0);
        }
        String reason = "Is a folder with several append-only manifests; give one of " + Bytes.of(manifests.toString());
        if (manifests.isEmpty()) {
            List<String> usual = Stream.of("dump.rdb", "appendonlydir", "appendonly.aof")
                    .map(folder::resolve)
                    .filter(Files::exists)
                    .map(Path::toString)
                    .toList();
            reason = usual.isEmpty()
                    ? "Is a folder with no append-only manifest; give a snapshot file, or use `rdbkit batch` for many"
                    : "Is a folder; did you mean " + String.join(" or ", usual) + "?";
        }
        throw new FileSystemException(folder.toString(), null, reason);
    }

    /** Any base file, then the files of later commands. */
    static List<Path> parts(Path manifest) throws IOException {
        List<String> names;
        try (InputStream stream = Files.newInputStream(manifest)) {
            names = Manifest.fileNames(stream);
        }
        List<Path> parts = new ArrayList<>();
        for (String name : names) {
            parts.add(part(manifest, name));
        }
        return parts;
    }

    static Path folderOf(Path manifest) throws IOException {
        return requireNonNull(manifest.toRealPath().getParent());
    }

    private static Path part(Path manifest, String name) throws IOException {
        Path folder = folderOf(manifest);
        String lists = "The manifest lists \"" + Bytes.of(name) + "\", which ";
        Path part;
        try {
            part = folder.resolve(name);
        } catch (InvalidPathException e) {
            throw new FileSystemException(
                    manifest.toString(), null, lists + "is no file name here; try a UTF-8 locale");
        }
        if (!Files.exists(part)) {
            throw new NoSuchFileException(manifest.toString(), null, lists + "is missing; copy the whole folder");
        }
        if (!Files.isRegularFile(part) || !part.toRealPath().startsWith(folder)) {
            throw new FileSystemException(manifest.toString(), null, lists + "is not a file inside its folder");
        }
        return part;
    }
}
