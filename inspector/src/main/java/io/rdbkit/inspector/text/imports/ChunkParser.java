package io.rdbkit.inspector.text.imports;

import io.rdbkit.converter.encode.RdbOutput;
import io.rdbkit.converter.encode.ValueEncoder;
import io.rdbkit.converter.spill.KeyedHash;
import io.rdbkit.encodings.Lzf;
import io.rdbkit.reader.Dialect;
import io.rdbkit.reader.RdbException;
import java.io.Closeable;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Turns the lines of one chunk after another into records, on a worker's thread. */
final class ChunkParser implements Closeable {
    private final PlainJsonInput in = new PlainJsonInput();
    private final ValueEncoder encoder;
    private final KeyedHash hash = KeyedHash.withRandomKey();
    private final @Nullable Lzf lzf;
    private LineImport line;

    ChunkParser(boolean usesLzf) {
        lzf = usesLzf ? new Lzf() : null;
        encoder = new ValueEncoder(lzf);
        line = new LineImport(encoder, hash);
    }

    /** Returns false unless the chunk is nothing but sound keys in plain lines. Nothing is then kept of it. */
    boolean parse(Chunk chunk) throws IOException {
        if (!chunk.endsLine()) {
            return false;
        }
        chunk.records.setSize(0);
        chunk.entries.clear();
        RdbOutput out = new RdbOutput(chunk.records, lzf, true);
        in.pointAt(chunk.bytes, chunk.length);
        try {
            while (in.nextLine()) {
                line.read(in);
                if (!line.isKey()) {
                    return false;
                }
                Dialect dialect = line.writeKey(out);
                chunk.entries.add(
                        new Chunk.Entry(chunk.records.size(), dialect, line.database(), (int) in.startLine()));
            }
        } catch (RdbException e) {
            // The general parser words the error, if it is one. The checks of the abandoned value must not linger.
            line.close();
            line = new LineImport(encoder, hash);
            return false;
        }
        chunk.lineCount = (int) in.startLine();
        return true;
    }

    @Override
    public void close() throws IOException {
        try (in;
                encoder) {
            line.close();
        }
    }
}
