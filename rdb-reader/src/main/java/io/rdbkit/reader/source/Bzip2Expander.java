package io.rdbkit.reader.source;

import static java.util.Objects.requireNonNull;

import io.rdbkit.reader.RdbException;
import java.io.IOException;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.jspecify.annotations.Nullable;

/** bzip2 streams. */
final class Bzip2Expander extends Expander {
    /** Five bytes for each of the 900,000 in the largest block, and the tables. */
    private static final int HEAP_BYTES = 4_600_000;

    private final WrapperLimits limits;
    private @Nullable BZip2CompressorInputStream stream;

    Bzip2Expander(Lookahead in, WrapperLimits limits) throws RdbException {
        super(in, Wrapper.BZIP2);
        this.limits = limits;
        limits.reserve(Wrapper.BZIP2, HEAP_BYTES);
    }

    @Override
    void openFrame() throws IOException {
        try {
            stream = new BZip2CompressorInputStream(in, false);
        } catch (IOException | RuntimeException e) {
            throw framing.explain(e);
        }
    }

    @Override
    int readFrame(byte[] target, int offset, int length) throws IOException {
        BZip2CompressorInputStream bzip2 = requireNonNull(stream);
        long before = bzip2.getBytesRead();
        try {
            return bzip2.read(target, offset, length);
        } catch (IOException | RuntimeException e) {
            failNext(framing.explain(e));
            // The library counts each byte as it stores it, so this is what the failed read had delivered.
            return (int) (bzip2.getBytesRead() - before);
        }
    }

    @Override
    public void close() {
        limits.release(HEAP_BYTES);
    }
}
