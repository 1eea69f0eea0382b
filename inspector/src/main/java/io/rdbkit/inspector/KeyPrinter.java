package io.rdbkit.inspector;

import io.rdbkit.inspector.text.show.Lookup;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.Source;
import io.rdbkit.reader.UsageException;
import java.io.IOException;
import java.io.OutputStream;

/**
 * Prints one key of a snapshot, with what its bytes mean where that is certain.
 *
 * <pre>{@code
 * KeyPrinter.print(Source.of(path), Bytes.of("user:1"), PrintOptions.of(PrintOptions.Format.TEXT), System.out);
 * }</pre>
 */
public final class KeyPrinter {
    private KeyPrinter() {}

    /**
     * Prints the first key of this name. The whole input is read, so that its checksum vouches for what was printed. The
     * stream is neither flushed nor closed.
     *
     * @throws RdbException if the input is damaged or unsupported; a key before the damage may have been printed
     * @throws UsageException if positions are asked of a key that has none
     */
    public static PrintReport print(Source input, Bytes key, PrintOptions options, OutputStream out)
            throws IOException {
        return Lookup.run(input, key, options, out);
    }
}
