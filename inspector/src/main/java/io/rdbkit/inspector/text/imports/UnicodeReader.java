package io.rdbkit.inspector.text.imports;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.rdbkit.reader.RdbException;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.nio.charset.StandardCharsets;

/**
 * Decodes UTF-8, or the UTF-16 or UTF-32 that the first bytes show. Unlike the JDK's reader it delivers every character
 * before a bad byte, so that the error has the right line. Closing it leaves the stream open.
 */
final class UnicodeReader extends Reader {
    private static final char BYTE_ORDER_MARK = 0xFEFF;

    private final InputStream in;
    private final ByteBuffer bytes = ByteBuffer.allocate(64 * 1024);
    private final CharsetDecoder decoder;

    private boolean ended;
    private boolean atLineStart = true;

    UnicodeReader(InputStream in) throws IOException {
        this.in = in;
        byte[] first = in.readNBytes(6);
        bytes.put(first).flip();

        String start = new String(first, ISO_8859_1);
        if (start.startsWith("REDIS") || start.startsWith("VALKEY")) {
            throw new RdbException(RdbException.Kind.UNSUPPORTED, -1, "JSON lines", "a snapshot")
                    .advise(
                            "The JSON lines come first, then the snapshot to write. From one snapshot to another, use `rdbkit convert`.");
        }
        decoder = charsetOf(start).newDecoder();
    }

    /** JSON starts with an ASCII character, so its zero bytes tell the encoding even without a byte-order mark. */
    private static Charset charsetOf(String start) {
        if (start.startsWith("\0\0")) {
            return Charset.forName("UTF-32BE");
        }
        if (start.startsWith("\0\0", 2)) {
            return Charset.forName("UTF-32LE");
        }
        if (start.startsWith("\0") || start.startsWith("\376\377")) {
            return StandardCharsets.UTF_16BE;
        }
        return start.startsWith("\0", 1) || start.startsWith("\377\376") ? StandardCharsets.UTF_16LE : UTF_8;
    }

    String encoding() {
        return decoder.charset().name();
    }

    /** The parser asks for thousands of characters, so there is always room for a surrogate pair. */
    @Override
    public int read(char[] target, int offset, int length) throws IOException {
        CharBuffer chars = CharBuffer.wrap(target, offset, length);
        while (true) {
            CoderResult result = decoder.decode(bytes, chars, ended);
            if (chars.position() > offset) {
                blankMarks(target, offset, chars.position());
                return chars.position() - offset;
            }
            if (!result.isUnderflow()) {
                result.throwException();
            }
            if (ended) {
                return -1;
            }
            fill();
        }
    }

    /** Files that were joined have a mark at the start of each. No JSON string spans lines, so it is never data. */
    private void blankMarks(char[] chars, int from, int to) {
        for (int at = from; at < to; at++) {
            if (chars[at] == BYTE_ORDER_MARK && (at == from ? atLineStart : chars[at - 1] == '\n')) {
                chars[at] = ' ';
            }
        }
        atLineStart = chars[to - 1] == '\n';
    }

    private void fill() throws IOException {
        bytes.compact();
        int count = in.read(bytes.array(), bytes.position(), bytes.remaining());
        ended = count < 0;

        bytes.position(bytes.position() + Math.max(count, 0)).flip();
    }

    @Override
    public void close() {}
}
