package io.rdbkit.converter.batch;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.rdbkit.converter.ConvertOptions;
import io.rdbkit.converter.LossKind;
import io.rdbkit.converter.Target;
import io.rdbkit.reader.KeyFilter;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.List;
import java.util.TreeMap;
import java.util.TreeSet;

/** The SHA-256 sums by which a rerun knows that nothing has changed. */
final class Checksums {
    private static final int BUFFER_SIZE = 64 * 1024;

    private Checksums() {}

    /** Of the files' bytes as they are stored, one after another. */
    static String ofFiles(List<Path> files) throws IOException {
        MessageDigest digest = sha256();
        byte[] buffer = new byte[BUFFER_SIZE];
        for (Path file : files) {
            try (InputStream in = Files.newInputStream(file)) {
                for (int count; (count = in.read(buffer)) >= 0; ) {
                    digest.update(buffer, 0, count);
                }
            }
        }
        return HexFormat.of().formatHex(digest.digest());
    }

    /** Of every option that can change an output or refuse it; empty if a filter has no name to be compared by. */
    static String ofOptions(ConvertOptions options) {
        boolean filters = !options.filter().equals(KeyFilter.all());
        if (filters && options.filterName().isEmpty()) {
            return "";
        }
        List<Object> settings = List.of(
                options.target().map(Target::name).orElse(""),
                options.allowedLosses().stream().map(LossKind::label).sorted().toList(),
                new TreeSet<>(options.droppedModules()),
                new TreeMap<>(options.movedDatabases()),
                options.expiryPolicy().action(),
                options.expiryPolicy().time(),
                options.duplicatePolicy(),
                options.keepsCommands(),
                options.usesLzf(),
                options.check().isPresent(),
                filters ? options.filterName() : "");
        return HexFormat.of().formatHex(sha256().digest(settings.toString().getBytes(UTF_8)));
    }

    private static MessageDigest sha256() {
        try {
            return MessageDigest.getInstance("SHA-256");
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every Java has SHA-256", e);
        }
    }
}
