package io.rdbkit.inspector.damage.image;

import io.rdbkit.reader.decode.FileHeader;
import io.rdbkit.reader.resync.Image;
import io.rdbkit.reader.resync.Landmarks;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.zip.GZIPInputStream;
import java.util.zip.Inflater;
import java.util.zip.InflaterInputStream;
import java.util.zip.ZipException;

/** A gzipped snapshot in the middle of other bytes. Nothing says how long it is, so that is found by inflating it. */
public final class GzipMember {
    static final int FIRST_BYTE = 0x1F;
    static final int SECOND_BYTE = 0x8B;

    /** A header, with the file's name, and the Huffman codes before the first byte take far less than this. */
    private static final int MAX_BYTES_BEFORE_MAGIC = 4096;

    private static final int TRAILER_BYTES = 8;
    private static final int BUFFER_SIZE = 64 * 1024;

    private GzipMember() {}

    public static boolean startsSnapshot(Image image, long offset) throws IOException {
        if (image.byteAt(offset) != FIRST_BYTE) {
            return false;
        }
        try (InputStream in = new GZIPInputStream(image.open(offset, offset + MAX_BYTES_BEFORE_MAGIC))) {
            byte[] start = in.readNBytes(FileHeader.SIZE);
            return start.length > 0 && Landmarks.isMagic(start, 0, start.length);
        } catch (ZipException | EOFException e) {
            return false;
        }
    }

    /** Where the member ends, with those that continue its content, or else where they stop making sense. */
    public static long end(Image image, long offset) throws IOException {
        long end = offset;
        do {
            InputStream in = image.open(end, image.size());
            Inflater inflater = new Inflater(true);
            long dataStart = end;
            try {
                // This reads the header and no more, and closing it leaves a range of the image open.
                new GZIPInputStream(in).close();
                dataStart = image.size() - in.skip(Long.MAX_VALUE);
                new InflaterInputStream(image.open(dataStart, image.size()), inflater, BUFFER_SIZE)
                        .transferTo(OutputStream.nullOutputStream());
                end = Math.min(dataStart + inflater.getBytesRead() + TRAILER_BYTES, image.size());
            } catch (ZipException | EOFException e) {
                return dataStart + inflater.getBytesRead();
            } finally {
                inflater.end();
            }
        } while (image.byteAt(end) == FIRST_BYTE && !startsSnapshot(image, end));
        return end;
    }

    /** What the bytes of a range expand to, in a temporary file. */
    public static Image expand(Image image, long start, long end) throws IOException {
        return Image.open(image.source(start, end));
    }
}
