package io.rdbkit.reader.source;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** What a path stands for: itself, or an append-only folder with its manifest and parts. */
public record SourceFiles(Optional<Path> folder, List<Path> files) {
    public static SourceFiles of(Path path) {
        Optional<Path> folder = Optional.of(path).filter(Files::isDirectory);
        List<Path> files = new ArrayList<>();
        try {
            Path file = folder.isPresent() ? AppendOnlyFolder.manifestOf(path) : path;
            files.add(file);
            if (AppendOnlyFolder.isManifest(file)) {
                folder = Optional.of(AppendOnlyFolder.folderOf(file));
                files.addAll(AppendOnlyFolder.parts(file));
            }
        } catch (IOException e) {
            // Whoever reads the source reports this.
        }
        return new SourceFiles(folder, files.isEmpty() ? List.of(path) : List.copyOf(files));
    }
}
