package io.rdbkit.reader.source;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** What a path stands for: itself, or an append-only folder and the files in it. */
public record SourceFiles(Optional<Path> folder, List<Path> files) {
    public static SourceFiles of(Path path) {
        if (Files.isDirectory(path)) {
            try (Stream<Path> files = Files.list(path)) {
                return new SourceFiles(Optional.of(path), files.toList());
            } catch (IOException e) {
                // Whoever reads the source reports this.
            }
        }
        return new SourceFiles(Optional.empty(), List.of(path));
    }
}
