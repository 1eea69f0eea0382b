package io.rdbkit.converter.file;

import io.rdbkit.reader.source.SourceFiles;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.List;

/** Which files a path stood for, and in what state. A server may rename a new snapshot over the old at any time. */
public final class FileStamp {
    private final Path path;
    private final List<String> states;

    public FileStamp(Path path) throws IOException {
        this.path = path;
        states = statesOf(path);
    }

    private static List<String> statesOf(Path path) throws IOException {
        List<String> states = new ArrayList<>();
        for (Path file : SourceFiles.of(path).files()) {
            BasicFileAttributes state = Files.readAttributes(file, BasicFileAttributes.class);
            states.add(state.fileKey() + " " + state.size() + " " + state.lastModifiedTime());
        }
        return states;
    }

    public void checkUnchanged() throws IOException {
        if (!states.equals(statesOf(path))) {
            throw new FileSystemException(
                    path.toString(), null, "Changed while it was being read; run this again, or on a copy");
        }
    }
}
