package io.rdbkit.reader.source;

import java.io.IOException;
import java.util.zip.CRC32;

/**
 * gzip members (RFC 1952) round the JDK's inflater. {@code GZIPInputStream} takes a slow pipe or a damaged header after
 * a member for the end, and Commons Compress drops what it has expanded in the read that meets a fault.
 */
final class GzipExpander extends Expander {
    private static final int DEFLATE = 8;
    private static final int HAS_HEADER_CRC = 2;
    private static final int HAS_EXTRA = 4;
    private static final int HAS_NAME = 8;
    private static final int HAS_COMMENT = 16;
    private static final int RESERVED = 0xE0;

    private final Inflation inflation = new Inflation(in, framing);
    private final CRC32 crc = new CRC32();
    private int sizeModulo32Bits;

    GzipExpander(Lookahead in) {
        super(in, Wrapper.GZIP);
    }

    @Override
    void openFrame() throws IOException {
        framing.skip(2);
        int method = framing.readByte();
        int flags = framing.readByte();
        if (method != DEFLATE || (flags & RESERVED) != 0) {
            throw framing.damaged("an unknown method or flag");
        }
        framing.skip(6); // time, level, system
        framing.skip((flags & HAS_EXTRA) != 0 ? framing.readLe(2) : 0);
        for (int texts = Integer.bitCount(flags & (HAS_NAME | HAS_COMMENT)); texts > 0; ) {
            texts -= framing.readByte() == 0 ? 1 : 0;
        }
        framing.skip((flags & HAS_HEADER_CRC) != 0 ? 2 : 0);
        inflation.restart();
        crc.reset();
        sizeModulo32Bits = 0;
    }

    @Override
    int readFrame(byte[] target, int offset, int length) throws IOException {
        int count = inflation.read(target, offset, length);
        if (count > 0) {
            crc.update(target, offset, count);
            sizeModulo32Bits += count;
        } else if (framing.readLe(4) != crc.getValue() || (int) framing.readLe(4) != sizeModulo32Bits) {
            throw framing.damaged("a wrong checksum or size");
        }
        return count;
    }

    @Override
    public void close() {
        inflation.close();
    }
}
