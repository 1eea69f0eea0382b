package io.rdbkit.converter;

import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.UsageException;
import java.util.Locale;
import java.util.Optional;

/** How a whole output file is compressed. This is apart from the LZF that a snapshot uses on single values. */
public enum Compression {
    /** None: a file that a server loads as it is. */
    NONE(""),
    /** gzip, {@code .gz}. */
    GZIP(".gz"),
    /** Zstandard, {@code .zst}. */
    ZSTD(".zst"),
    /** An LZ4 frame, {@code .lz4}. */
    LZ4(".lz4"),
    /** xz, {@code .xz}. */
    XZ(".xz"),
    /** bzip2, {@code .bz2}. */
    BZIP2(".bz2");

    private final String extension;

    Compression(String extension) {
        this.extension = extension;
    }

    /** The compression that a file name's extension stands for, in any case, or {@link #NONE}. */
    public static Compression forFileName(String fileName) {
        int dot = fileName.lastIndexOf('.');
        return dot < 0 ? NONE : find(fileName.substring(dot + 1)).orElse(NONE);
    }

    /**
     * The compression that a user means by a name or an extension, such as {@code gzip}, {@code GZ} or {@code .zst}.
     *
     * @throws UsageException if there is none, with a message that lists the names
     */
    public static Compression parse(String name) {
        String word = name.strip();
        return find(word.startsWith(".") ? word.substring(1) : word)
                .orElseThrow(() -> new UsageException(
                        "unknown compression \"" + Bytes.of(name) + "\"; choose none, gzip, zstd, lz4, xz or bzip2"));
    }

    private static Optional<Compression> find(String word) {
        return Optional.ofNullable(
                switch (word.toLowerCase(Locale.ROOT)) {
                    case "none" -> NONE;
                    case "gzip", "gz" -> GZIP;
                    case "zstd", "zst", "zstandard" -> ZSTD;
                    case "lz4" -> LZ4;
                    case "xz" -> XZ;
                    case "bzip2", "bz2" -> BZIP2;
                    default -> null;
                });
    }

    /** The usual file name extension with its dot, or an empty string for {@link #NONE}. */
    public String extension() {
        return extension;
    }

    /** The name that users type, such as {@code gzip}. */
    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }
}
