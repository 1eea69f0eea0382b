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
    /** Makes a source's bytes on demand. */
    @FunctionalInterface
    public interface Opener {
        /** Opens the bytes from their start. Every call must give the same bytes. */
        InputStream open() throws IOException;
    }

    private final String name;
    private final @Nullable Path origin;
    private final @Nullable InputStream stream;
    private final @Nullable Opener opener;
    private final @Nullable String member;
    private final @Nullable ProgressListener progress;

    private Source(
            String name,
            @Nullable Path origin,
            @Nullable InputStream stream,
            @Nullable Opener opener,
            @Nullable String member,
            @Nullable ProgressListener progress) {
        this.name = name;
        this.origin = origin;
        this.stream = stream;
        this.opener = opener;
        this.member = member;
        this.progress = progress;
    }

    /** A file, a named pipe, or a multi-part append-only folder. */
    public static Source of(Path path) {
        return new Source(path.toString(), path, null, null, null, null);
    }

    /** A stream, which can be read once and is closed afterwards. The name appears in messages. */
    public static Source of(InputStream stream, String name) {
        return new Source(name, null, stream, null, null, null);
    }

    /** Bytes that are made on demand, and can be read any number of times. The name appears in messages. */
    public static Source of(Opener opener, String name) {
        return new Source(name, null, null, opener, null, null);
    }

    /**
     * A source of other bytes that are made from this one, and can be read any number of times. It keeps the name and
     * the {@link #origin()}, and has no {@link #path()}, member or progress listener.
     */
    public Source withContent(Opener content) {
        return new Source(name, origin, null, content, null, null);
    }

    /** The same source, which messages call by another name. */
    public Source withName(String name) {
        return new Source(name, origin, stream, opener, member, progress);
    }

    /** The same source, reading the named member where it is an archive with several snapshots. */
    public Source withMember(String member) {
        return new Source(name, origin, stream, opener, member, progress);
    }

    /** The same source, telling the listener how far it has been read. */
    public Source withProgress(ProgressListener listener) {
        return new Source(name, origin, stream, opener, member, listener);
    }

    /** The same source, telling nobody how far it has been read. */
    public Source withoutProgress() {
        return new Source(name, origin, stream, opener, member, null);
    }

    /** Who hears how far this source has been read. */
    public Optional<ProgressListener> progress() {
        return Optional.ofNullable(progress);
    }

    /** What messages call this source. */
    public String name() {
        return name;
    }

    /** The path that holds this source's bytes, unless they come from a stream or are made on demand. */
    public Optional<Path> path() {
        return opener == null ? origin() : Optional.empty();
    }

    /** The path that this source's bytes are in or are made from. No output may replace it. */
    public Optional<Path> origin() {
        return Optional.ofNullable(origin);
    }

    /** Whether this can be opened more than once, which a stream or pipe cannot. */
    public boolean canBeReadAgain() {
        return opener != null || (origin != null && (Files.isRegularFile(origin) || Files.isDirectory(origin)));
    }

    /** The archive member that was chosen. */
    public Optional<String> member() {
        return Optional.ofNullable(member);
    }

    /** Opens the bytes as they are stored, with any compression still on them. */
    public InputStream openStored() throws IOException {
        if (opener != null) {
            return opener.open();
        }
        return stream != null ? stream : Files.newInputStream(requireNonNull(origin));
    }

    @Override
    public String toString() {
        return name;
    }
}
