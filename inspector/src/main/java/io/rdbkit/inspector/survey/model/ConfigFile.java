package io.rdbkit.inspector.survey.model;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.rdbkit.reader.UsageException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;

/** Reads the settings that bear on an estimate from a {@code redis.conf}. No other line is kept or shown. */
public final class ConfigFile {
    private static final int MAX_BYTES = 4 << 20;
    private static final int MAX_INCLUDE_DEPTH = 8;

    /** Besides a server's own syntax, it takes {@code name=value}, {@code name: value} and a comment after either. */
    private static final Pattern LINE = Pattern.compile("[\"']?([\\w-]+)[\"']?[\\s=:]*(.*)");

    private ConfigFile() {}

    /** Puts the file's settings into the map. As in a server, the last line for a setting wins. */
    public static void read(Path file, Map<String, String> settings) throws IOException {
        read(file, settings, 0);
    }

    private static void read(Path file, Map<String, String> settings, int depth) throws IOException {
        List<String> lines = readText(file).lines().toList();
        for (int i = 0; i < lines.size(); i++) {
            Matcher line =
                    LINE.matcher(lines.get(i).replaceAll("[\\h\\uFEFF]", " ").strip());
            if (!line.matches()) {
                continue;
            }
            String value = line.group(2).replaceFirst(" #.*", "").strip().replaceFirst("^([\"'])(.*)\\1$", "$2");
            try {
                Optional<Directive> setting = Directive.named(line.group(1));
                if (setting.isPresent()) {
                    settings.put(setting.get().label(), setting.get().normalize(value));
                } else if (line.group(1).equalsIgnoreCase("include")) {
                    for (Path included : findIncluded(file, value, depth)) {
                        read(included, settings, depth + 1);
                    }
                }
            } catch (UsageException | InvalidPathException | PatternSyntaxException e) {
                throw new UsageException(file + ", line " + (i + 1) + ": " + e.getMessage(), e);
            }
        }
    }

    private static String readText(Path file) throws IOException {
        if (Files.isDirectory(file)) {
            throw new UsageException(file + " is a folder. Name the redis.conf in it.");
        }
        byte[] bytes;
        try (InputStream in = Files.newInputStream(file)) {
            bytes = in.readNBytes(MAX_BYTES + 1);
        }
        boolean hasUtf16Mark = bytes.length >= 2 && (bytes[0] & bytes[1] & 0xFE) == 0xFE;
        String text = new String(bytes, hasUtf16Mark ? UTF_16 : UTF_8);
        if (bytes.length > MAX_BYTES || text.indexOf(0) >= 0 || text.strip().matches("(?s)[{\\[].*")) {
            throw new UsageException(
                    file + " is no redis.conf, which is text with lines such as 'hash-max-listpack-entries 1024'.");
        }
        return text;
    }

    /** A server takes a relative path from its working folder, which is not known here, so the file's own stands in. */
    private static List<Path> findIncluded(Path file, String name, int depth) throws IOException {
        if (depth == MAX_INCLUDE_DEPTH) {
            throw new UsageException("the files include each other without end.");
        }
        Path path = file.toAbsolutePath().resolveSibling(name);
        Path folder = path.getParent();
        if (name.matches(".*[*?\\[][^/]*") && folder != null && Files.isDirectory(folder)) {
            List<Path> matches = new ArrayList<>();
            try (DirectoryStream<Path> files = Files.newDirectoryStream(folder, String.valueOf(path.getFileName()))) {
                files.forEach(matches::add);
            }
            return matches.stream().sorted().toList();
        }
        if (!Files.isRegularFile(path)) {
            throw new UsageException("it includes " + name + ", which is not here and may hold thresholds. "
                    + "Copy that file too, or take the line out.");
        }
        return List.of(path);
    }
}
