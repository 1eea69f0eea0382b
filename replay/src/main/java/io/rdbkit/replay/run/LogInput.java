package io.rdbkit.replay.run;

import io.rdbkit.reader.Source;
import io.rdbkit.reader.UsageException;
import io.rdbkit.reader.buffer.SpillFile;
import io.rdbkit.reader.source.SourceFiles;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;

/** A log that can be read twice. A stream or a pipe is copied, as it is stored, to a temporary file. */
final class LogInput implements Closeable {
    /** What a server calls the files of commands in its folder, perhaps compressed since. */
    private static final Pattern PART_NAME = Pattern.compile("(?s).*\\.\\d+\\.(base|incr)\\.aof(\\.[a-z0-9]+)?");

    private final Source given;
    private final SpillFile copy = new SpillFile();
    private Source source;

    LogInput(Source given) {
        this.given = given;
        source = given;
    }

    boolean isNamedAsPart() {
        return given.path()
                .filter(path -> Files.isRegularFile(path)
                        && PART_NAME.matcher(path.toString()).matches())
                .filter(path -> SourceFiles.of(path).folder().isEmpty())
                .isPresent();
    }

    /** Commands that are applied without the parts before them give wrong values, and nothing in them shows it. */
    void refusePartOfFolder() throws IOException {
        if (!isNamedAsPart()) {
            return;
        }
        Path part = given.path().orElseThrow().toRealPath();
        Path folder = part.resolveSibling("");
        if (SourceFiles.of(folder).files().stream()
                .anyMatch(listed -> Objects.equals(listed.getFileName(), part.getFileName()))) {
            throw new UsageException(
                    name() + " is one part of a log, and by itself gives wrong data. Give its folder, " + folder + ".");
        }
    }

    void prepareForRereading() throws IOException {
        if (!given.canBeReadAgain()) {
            try (InputStream in = given.openStored()) {
                in.transferTo(copy);
            }
            Source copied = given.withContent(copy::open);
            source = given.member().map(copied::withMember).orElse(copied);
        }
    }

    Source given() {
        return given;
    }

    Source source() {
        return source;
    }

    String name() {
        return given.name();
    }

    /** The time of the log's last file, or for a stream the present. */
    long lastWrittenMillis() throws IOException {
        if (source.path().isEmpty()) {
            return System.currentTimeMillis();
        }
        List<Path> files = SourceFiles.of(source.path().get()).files();
        return Files.getLastModifiedTime(files.get(files.size() - 1)).toMillis();
    }

    @Override
    public void close() throws IOException {
        copy.close();
    }
}
