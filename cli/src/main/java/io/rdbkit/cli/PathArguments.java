package io.rdbkit.cli;

import io.rdbkit.converter.Compression;
import io.rdbkit.reader.UsageException;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Set;

/** Reads the names of files, and refuses those that cannot mean what the user meant. */
final class PathArguments {
    private static final Set<String> TEXT_EXTENSIONS = Set.of("json", "jsonl", "csv", "html");

    /** Formats that people may hope for, and that no command writes. */
    private static final Set<String> FOREIGN_EXTENSIONS =
            Set.of("avro", "ods", "orc", "parquet", "sqlite", "sqlite3", "tsv", "xls", "xlsx");

    private PathArguments() {}

    static Path path(String name) {
        if (name.isEmpty()) {
            throw new UsageException("a file's name is empty. If it came from a variable, set that first.");
        }
        if (ServerArguments.isServer(name)) {
            throw new UsageException(
                    "a server can be an input, but not stand here. To write to one, use `rdbkit load IN URL`.");
        }
        Path path = Path.of(name);
        if (name.contains("://") && Files.notExists(path)) {
            throw new UsageException("'" + name + "' is an address, and rdbkit works on files. Copy the file"
                    + " here, or pipe it in as -. A server is named as redis://host:port.");
        }
        // Java would look for the file in a folder with question marks for those bytes.
        if (!path.isAbsolute() && System.getProperty("user.dir").indexOf(0xFFFD) >= 0) {
            throw new UsageException(
                    "the working folder's name has bytes that are not text in this locale. Run with LC_ALL=C.UTF-8.");
        }
        return path;
    }

    /** The path of a file to write. An extension that promises something else is a slip, or swapped arguments. */
    static Path output(String name, boolean isSnapshot) {
        Path path = path(name);
        if (name.endsWith("/") && !Files.isDirectory(path)) {
            throw new UsageException(name + " names a folder. Give the name of the file to write.");
        }
        String extension = extension(name);
        if (extension.equals("zip") || extension.equals("tar")) {
            throw new UsageException(name + " is named as an archive, which rdbkit reads but does not write."
                    + " To compress the output, end its name in .gz or .zst, with no .tar.");
        }
        if (FOREIGN_EXTENSIONS.contains(extension)) {
            throw new UsageException(name + " is named as ." + extension + ", a format that rdbkit does not write."
                    + " Use `rdbkit export` with a name that ends in .jsonl or .csv, which most tools can read.");
        }
        if (isSnapshot && TEXT_EXTENSIONS.contains(extension)) {
            throw new UsageException(name + " is named as text, but this command writes a snapshot."
                    + " The input comes first, then the output. For text, use `rdbkit export` or `rdbkit report`.");
        }
        if (!isSnapshot && extension.equals("rdb")) {
            throw new UsageException(name + " is named as a snapshot, but this command does not write one."
                    + " The input comes first, and -o names the output. For a snapshot, use `rdbkit convert`.");
        }
        return path;
    }

    /** The extension before that of any compression, in lower case and without its dot; or none. */
    static String extension(String name) {
        String lower = name.toLowerCase(Locale.ROOT);
        if (lower.endsWith(".tgz")) {
            return "tar";
        }
        int end = Compression.forFileName(lower) == Compression.NONE ? lower.length() : lower.lastIndexOf('.');
        int dot = lower.lastIndexOf('.', end - 1);
        return dot <= lower.lastIndexOf('/') ? "" : lower.substring(dot + 1, end);
    }

    /** Refuses a missing input when the output exists, as the two are then probably the wrong way round. */
    static void checkOrder(String input, String output) throws NoSuchFileException {
        if (ServerArguments.isServer(input) || ServerArguments.isServer(output)) {
            return;
        }
        if (!input.equals(Arguments.STANDARD_STREAM) && Files.notExists(path(input)) && isFileOrFolder(path(output))) {
            throw new NoSuchFileException(
                    input, null, "no such file, though " + output + " exists. The input comes first, then the output.");
        }
    }

    private static boolean isFileOrFolder(Path path) {
        return Files.isRegularFile(path) || Files.isDirectory(path);
    }

    /** Fails under the name that the user gave, before a hidden file in that folder does. */
    static void checkMayFill(Path folder) throws IOException {
        Path existing = folder.toAbsolutePath();
        while (existing != null && !Files.exists(existing)) {
            existing = existing.getParent();
        }
        if (existing != null && Files.isDirectory(existing) && !Files.isWritable(existing)) {
            throw new AccessDeniedException(folder.toString(), null, "No permission to create a file in " + existing);
        }
    }
}
