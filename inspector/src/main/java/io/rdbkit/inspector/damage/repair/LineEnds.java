package io.rdbkit.inspector.damage.repair;

import io.rdbkit.encodings.Crc64;
import io.rdbkit.reader.buffer.BulkInputStream;
import io.rdbkit.reader.resync.Image;
import io.rdbkit.reader.resync.Window;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;

/** Recognises and undoes what a transfer in text mode does to the bytes 0x0d (CR) and 0x0a (LF). */
final class LineEnds {
    static final long NONE = -1;

    private static final byte[] CR = {'\r'};

    /** A larger snapshot that had one CR LF has nearly always had several. */
    private static final int MAX_BYTES_FOR_LOST_CR = 8 << 20;

    private LineEnds() {}

    /** How many LFs there are from {@code start} on, if a CR comes before every one, or else 0. */
    static long countIfAllFollowCr(Image image, long start) throws IOException {
        Window window = new Window(image);
        long count = 0;
        for (long at = start + 1; at < image.size(); at++) {
            if (window.byteAt(at) == '\n') {
                if (window.byteAt(at - 1) != '\r') {
                    return 0;
                }
                count++;
            }
        }
        return count;
    }

    /** The image's bytes, without the CR of each CR LF from {@code start} on. */
    static InputStream withoutCrs(Image image, long start) {
        Window window = new Window(image);
        return new BulkInputStream() {
            private long position;

            @Override
            public int read(byte[] target, int offset, int length) throws IOException {
                int count = 0;
                for (int b; count < length && (b = window.byteAt(position)) >= 0; position++) {
                    if (b != '\r' || position < start || window.byteAt(position + 1) != '\n') {
                        target[offset + count++] = (byte) b;
                    }
                }
                return count == 0 && length > 0 ? -1 : count;
            }
        };
    }

    /** The offset of the one LF before which a CR would make the checksum match, or {@link #NONE}. */
    static long findLostCr(Image image, Syndrome syndrome) throws IOException {
        long length = syndrome.checksumOffset() - syndrome.start();
        if (syndrome.isZero() || length > MAX_BYTES_FOR_LOST_CR) {
            return NONE;
        }
        byte[] bytes = image.bytes(syndrome.start(), (int) length);
        long state = 0;
        for (int at = 0, summed = 0; at < bytes.length; at++) {
            if (bytes[at] == '\n') {
                state = Crc64.update(state, bytes, summed, at - summed);
                summed = at;
                if (syndrome.isExplainedBy(state ^ Crc64.update(state, CR, 0, 1), syndrome.start() + at)) {
                    return syndrome.start() + at;
                }
            }
        }
        return NONE;
    }

    static InputStream withCrAt(Image image, long offset) {
        InputStream before = new SequenceInputStream(image.open(0, offset), new ByteArrayInputStream(CR));
        return new SequenceInputStream(before, image.open(offset, image.size()));
    }
}
