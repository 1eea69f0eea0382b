package io.rdbkit.converter;

import static java.util.Objects.requireNonNull;

import java.io.OutputStream;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Where an output goes, and how it is stored. Immutable. */
public final class Destination {
    private final String name;
    private final @Nullable Path path;
    private final @Nullable OutputStream stream;
    private final boolean overwrites;
    private final Compression compression;

    private Destination(
            String name,
            @Nullable Path path,
            @Nullable OutputStream stream,
            boolean overwrites,
            Compression compression) {
        this.name = name;
        this.path = path;
        this.stream = stream;
        this.overwrites = overwrites;
        this.compression = compression;
    }

    /**
     * A file, compressed as its extension says. It appears whole or not at all, with permissions no wider than the
     * input's. A symbolic link is followed. A pipe or a device is written directly.
     */
    public static Destination of(Path path) {
        return new Destination(path.toString(), path, null, false, Compression.forFileName(path.toString()));
    }

    /**
     * A stream, which is flushed but not closed. The name appears in messages, and does not choose a compression. After
     * a failure the stream holds only a part of the output.
     */
    public static Destination of(OutputStream stream, String name) {
        return new Destination(requireNonNull(name), null, requireNonNull(stream), false, Compression.NONE);
    }

    /** The same destination, replacing an existing file or not. By default it does not, and it never replaces an input. */
    public Destination withOverwrite(boolean overwrites) {
        return new Destination(name, path, stream, overwrites, compression);
    }

    /** The same destination with this compression, whatever its name. */
    public Destination withCompression(Compression compression) {
        return new Destination(name, path, stream, overwrites, requireNonNull(compression));
    }

    /** What messages call this destination. */
    public String name() {
        return name;
    }

    /** The path, unless this destination is a stream. */
    public Optional<Path> path() {
        return Optional.ofNullable(path);
    }

    /** The stream, unless this destination is a path. */
    public Optional<OutputStream> stream() {
        return Optional.ofNullable(stream);
    }

    /** Whether an existing file is replaced. */
    public boolean overwrites() {
        return overwrites;
    }

    /** How the output is compressed. */
    public Compression compression() {
        return compression;
    }

    @Override
    public String toString() {
        return name;
    }
}
