package io.rdbkit.converter;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The folder that several outputs go to, and how they are stored. It is made if need be. Immutable. */
public final class DestinationFolder {
    private final Path path;
    private final boolean overwrites;
    private final @Nullable Compression compression;

    private DestinationFolder(Path path, boolean overwrites, @Nullable Compression compression) {
        this.path = path;
        this.overwrites = overwrites;
        this.compression = compression;
    }

    /** A folder in which no existing file is replaced. */
    public static DestinationFolder of(Path path) {
        return new DestinationFolder(requireNonNull(path), false, null);
    }

    /** The same folder, replacing files that have an output's name or not. An input is never replaced. */
    public DestinationFolder withOverwrite(boolean overwrites) {
        return new DestinationFolder(path, overwrites, compression);
    }

    /** The same folder, with every snapshot compressed in this way and named to match. */
    public DestinationFolder withCompression(Compression compression) {
        return new DestinationFolder(path, overwrites, requireNonNull(compression));
    }

    /** Where the folder is. */
    public Path path() {
        return path;
    }

    /** Whether existing files are replaced. */
    public boolean overwrites() {
        return overwrites;
    }

    /** The compression, if one was chosen. */
    public Optional<Compression> compression() {
        return Optional.ofNullable(compression);
    }

    @Override
    public String toString() {
        return path.toString();
    }
}
