package io.rdbkit.inspector.damage.repair;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.rdbkit.reader.buffer.BulkInputStream;
import io.rdbkit.reader.decode.FileHeader;
import io.rdbkit.reader.resync.Image;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.SequenceInputStream;
import java.nio.charset.Charset;

/**
 * Recognises a snapshot that was read as text and saved as UTF-8. The opcode after the magic shows it: read as Latin-1
 * or Windows-1252, 0xfa became C3 BA, which can be undone. Read as UTF-8, it became EF BF BD, the replacement character,
 * as did most other bytes above 127, and those are gone.
 */
final class Utf8Damage {
    private static final char REPLACEMENT = '\ufffd';
    private static final char LOWEST_OPCODE = '\u00f2';
    private static final char HIGHEST_BYTE = '\u00ff';
    private static final int LONGEST_SEQUENCE = 3;

    private Utf8Damage() {}

    static boolean hasReplacedBytes(Image image, long start) throws IOException {
        byte[] bytes = afterMagic(image, start);
        return bytes.length == LONGEST_SEQUENCE && bytes[0] == (byte) 0xEF && bytes[1] == (byte) 0xBF;
    }

    static boolean hasWidenedBytes(Image image, long start) throws IOException {
        char first = (new String(afterMagic(image, start), UTF_8) + REPLACEMENT).charAt(0);
        return first >= LOWEST_OPCODE && first <= HIGHEST_BYTE;
    }

    private static byte[] afterMagic(Image image, long start) throws IOException {
        return image.bytes(start + FileHeader.SIZE, LONGEST_SEQUENCE);
    }

    /** The image's bytes, with each character from {@code start} on as the one byte that it was. */
    static InputStream narrowed(Image image, long start) {
        Reader text = new InputStreamReader(image.open(start, image.size()), UTF_8);
        byte[] allBytes = new byte[256];
        for (int b = 0; b < allBytes.length; b++) {
            allBytes[b] = (byte) b;
        }
        String windows = new String(allBytes, Charset.forName("windows-1252"));
        return new SequenceInputStream(image.open(0, start), new BulkInputStream() {
            @Override
            public int read(byte[] target, int offset, int length) throws IOException {
                char[] characters = new char[length];
                int count = text.read(characters);
                for (int i = 0; i < count; i++) {
                    char c = characters[i];
                    target[offset + i] = (byte) (c <= HIGHEST_BYTE ? c : windows.indexOf(c));
                }
                return count;
            }
        });
    }
}
