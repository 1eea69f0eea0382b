package io.rdbkit.reader;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Where a snapshot's bytes come from. Compression and archives are recognised by content, never by name. */
public final class Source {
    private final String name;
    private final @Nullable Path path;
    private final @Nullable InputStream stream;
    private final @Nullable String member;

    private final @Nullable ProgressListener progress;

    private Source(
            String name,
            @Nullable Path path,
            @Nullable InputStream stream,
            @Nullable String member,
            @Nullable ProgressListener progress) {
        this.progress = progress;
        this.name = name;
        this.path = path;
        this.stream = stream;
        this.member = member;
    }

    /** A file, a named pipe, or a multi-part append-only folder. */
    public static Source of(Path path) {
        return new Source(path.toString(), path, null, null, null);
    }

    /** A stream, which can be read once and is closed afterwards. The name appears in messages. */
    public static Source of(InputStream stream, String name) {
        return new Source(name, null, stream, null, null);
    }

    /** The same source, reading the named member where it is an archive with several snapshots. */
    public Source withMember(String member) {
        return new Source(name, path, stream, member, progress);
    }

    /** The same source, telling the listener how far it has been read. */
    public Source withProgress(ProgressListener listener) {
        return new Source(name, path, stream, member, listener);
    }

    /** Who hears how far this source has been read. */
    public Optional<ProgressListener> progress() {
        return Optional.ofNullable(progress);
    }

    /** What messages call this source. */
    public String name() {
        return name;
    }

    /** The path, unless this source is a stream. */
    public Optional<Path> path() {
        return Optional.ofNullable(path);
    }

    /** Whether this is a file or folder, and not a stream or pipe, which can be read only once. */
    public boolean canBeReadAgain() {
        return path != null && (Files.isRegularFile(path) || Files.isDirectory(path));
    }

    /** The archive member that was chosen. */
    public Optional<String> member() {
        return Optional.ofNullable(member);
    }

    /** Opens the bytes as they are stored, with any compression still on them. */
    public InputStream openStored() throws IOException {
        return stream != null ? stream : Files.newInputStream(requireNonNull(path));
    }

    @Override
    public String toString() {
        return name;
    }
}
