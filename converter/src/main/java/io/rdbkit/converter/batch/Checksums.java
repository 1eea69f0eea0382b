package io.rdbkit.converter.batch;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.rdbkit.converter.ConvertOptions;
import io.rdbkit.converter.InputStep;
import io.rdbkit.converter.edit.Setting;
import io.rdbkit.converter.report.Sha256;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The SHA-256 sums by which a rerun knows that nothing has changed. */
final class Checksums {
    private static final int BUFFER_SIZE = 64 * 1024;

    private Checksums() {}

    /** Of the files' bytes as they are stored, one after another. */
    static String ofFiles(List<Path> files) throws IOException {
        MessageDigest digest = Sha256.newDigest();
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

    /** Of every option that can change an output or refuse it; empty if some code has no name to be compared by. */
    static String ofOptions(ConvertOptions options, @Nullable InputStep step) {
        return Setting.describe(options)
                .map(text -> step == null ? text : text + "\nstep " + step.name())
                .map(text -> HexFormat.of().formatHex(Sha256.newDigest().digest(text.getBytes(UTF_8))))
                .orElse("");
    }
}
