package io.rdbkit.converter;

import io.rdbkit.converter.flags.NameIndex;
import io.rdbkit.converter.report.Sha256;
import io.rdbkit.reader.KeyFilter;
import io.rdbkit.reader.KeyHeader;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.Source;
import io.rdbkit.reader.UsageException;
import io.rdbkit.reader.source.SnapshotStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.stream.IntStream;

/**
 * The filter that accepts the keys named in a list, in any database. The list has a name on each line, as {@code rdbkit
 * export --format keys} writes them, with {@code \xHH} for any byte and two backslashes for one. It may be compressed,
 * in UTF-16, or have all its names quoted. A long one is kept in a temporary file until it is closed.
 */
public final class KeyList implements KeyFilter, Closeable {
    private final NameIndex names;
    private final String sha256;

    private KeyList(NameIndex names, String sha256) {
        this.names = names;
        this.sha256 = sha256;
    }

    /**
     * Reads a list.
     *
     * @throws UsageException if it is not text
     */
    public static KeyList read(Source source) throws IOException {
        MessageDigest digest = Sha256.newDigest();
        try (InputStream text = new DigestInputStream(SnapshotStream.open(source), digest)) {
            return new KeyList(
                    new NameIndex(text, source.name()), HexFormat.of().formatHex(digest.digest()));
        } catch (RdbException e) {
            throw e.inSource(source.name());
        }
    }

    @Override
    public boolean accepts(KeyHeader header) {
        try {
            return names.contains(header.key());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The checksum of the list's text, which can serve as {@linkplain ConvertOptions#withFilter(KeyFilter, String) its name}. */
    public String sha256() {
        return sha256;
    }

    /** How many different names the list has. */
    public long size() {
        return names.size();
    }

    /** The numbers, from 1, of the lines that no key has matched so far. */
    public IntStream unmatchedLines() {
        return names.unmatchedLines();
    }

    @Override
    public void close() throws IOException {
        names.close();
    }
}
