package io.rdbkit.converter.batch;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.rdbkit.converter.FlagValues;
import io.rdbkit.reader.Bytes;
import java.net.URI;
import java.net.URLDecoder;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;

/**
 * Relative names as bytes, with slashes on every system. A path's text will not do: Java shows every byte that is not
 * text in the locale as U+FFFD, so different files can have one text. Only a path's URI has its real bytes.
 */
public final class FileNames {
    private static final char UNKNOWN = 0xFFFD;

    private FileNames() {}

    /** Java's text for the name, which earlier manifests hold even where it is not exact. */
    static String looseText(Path relative) {
        return relative.toString().replace(relative.getFileSystem().getSeparator(), "/");
    }

    public static Bytes bytesOf(Path relative) {
        String text = looseText(relative);
        if (text.indexOf(UNKNOWN) < 0 || !relative.getFileSystem().equals(FileSystems.getDefault())) {
            return Bytes.of(text);
        }
        List<String> steps =
                List.of(relative.toUri().getRawPath().replaceFirst("/$", "").split("/", -1));
        String escaped = String.join("/", steps.subList(steps.size() - relative.getNameCount(), steps.size()));
        return Bytes.of(
                URLDecoder.decode(escaped.replace("+", "%2B"), ISO_8859_1).getBytes(ISO_8859_1));
    }

    static Path pathOf(Bytes name, FileSystem files) {
        try {
            if (isUtf8(name)) {
                return files.getPath(name.utf8());
            }
        } catch (InvalidPathException e) {
            // The locale has no such characters, but the file system takes their bytes.
        }
        String escaped = HexFormat.of().withPrefix("%").formatHex(name.toByteArray());
        Path absolute = Path.of(URI.create("file:///" + escaped.replace("%2f", "/")));
        return absolute.subpath(0, absolute.getNameCount());
    }

    /** The name in a manifest. One that is not UTF-8 is escaped, after a {@code ./} that no other name starts with. */
    static String inManifest(Path relative) {
        Bytes name = bytesOf(relative);
        return isUtf8(name) ? name.utf8() : "./" + name;
    }

    static Bytes fromManifest(String name) {
        return name.startsWith("./") ? FlagValues.key(name.substring(2)) : Bytes.of(name);
    }

    private static boolean isUtf8(Bytes name) {
        return Bytes.of(name.utf8()).equals(name);
    }
}
