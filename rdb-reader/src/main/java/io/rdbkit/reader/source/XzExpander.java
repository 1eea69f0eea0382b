package io.rdbkit.reader.source;

import static java.util.Objects.requireNonNull;

import io.rdbkit.reader.RdbException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.tukaani.xz.ArrayCache;
import org.tukaani.xz.SingleXZInputStream;
import org.tukaani.xz.UnsupportedOptionsException;

/** xz streams. */
final class XzExpander extends Expander {
    /** A read that fails loses what it had expanded, so reads are short, and stop before a chunk's last byte. */
    private static final int MAX_READ_BYTES = 1024;

    private final WrapperLimits limits;
    private final Dictionaries dictionaries = new Dictionaries();
    private @Nullable SingleXZInputStream stream;

    XzExpander(Lookahead in, WrapperLimits limits) {
        super(in, Wrapper.XZ);
        this.limits = limits;
    }

    @Override
    void skipGap() throws IOException {
        framing.skipZeros();
    }

    @Override
    void openFrame() throws IOException {
        try {
            stream = new SingleXZInputStream(in, dictionaries);
        } catch (IOException e) {
            throw explain(e);
        }
    }

    @Override
    int readFrame(byte[] target, int offset, int length) throws IOException {
        SingleXZInputStream xz = requireNonNull(stream);
        try {
            return xz.read(target, offset, Math.max(1, Math.min(Math.min(length, MAX_READ_BYTES), xz.available() - 1)));
        } catch (IOException | RuntimeException e) {
            throw explain(e);
        }
    }

    private IOException explain(Exception thrown) {
        return thrown instanceof UnsupportedOptionsException
                ? framing.unsupported("an unknown filter or option")
                : framing.explain(thrown);
    }

    @Override
    public void close() {
        limits.release(dictionaries.reservedBytes);
    }

    /** Charges the library's arrays to the limits, and reuses them from block to block. */
    private final class Dictionaries extends ArrayCache {
        private final Map<Integer, byte[]> spares = new HashMap<>();
        private int reservedBytes;

        @Override
        public byte[] getByteArray(int size, boolean fillWithZeros) {
            byte[] spare = fillWithZeros ? null : spares.remove(size);
            if (spare != null) {
                return spare;
            }
            spares.values().forEach(this::drop);
            spares.clear();
            try {
                byte[] array = limits.allocate(Wrapper.XZ, size);
                reservedBytes += size;
                return array;
            } catch (RdbException e) {
                throw new UncheckedIOException(e);
            }
        }

        @Override
        public void putArray(byte[] array) {
            if (spares.putIfAbsent(array.length, array) != null) {
                drop(array);
            }
        }

        private void drop(byte[] array) {
            limits.release(array.length);
            reservedBytes -= array.length;
        }
    }
}
