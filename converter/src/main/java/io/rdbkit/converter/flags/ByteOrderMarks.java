package io.rdbkit.converter.flags;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.charset.Charset;
import org.apache.commons.io.ByteOrderMark;
import org.apache.commons.io.input.BOMInputStream;
import org.apache.commons.io.input.ReaderInputStream;

/** Reads text that an editor or PowerShell has put a byte order mark on. */
final class ByteOrderMarks {
    private ByteOrderMarks() {}

    static BOMInputStream detect(InputStream in) throws IOException {
        return BOMInputStream.builder()
                .setInputStream(in)
                .setByteOrderMarks(
                        ByteOrderMark.UTF_8,
                        ByteOrderMark.UTF_16LE,
                        ByteOrderMark.UTF_16BE,
                        ByteOrderMark.UTF_32LE,
                        ByteOrderMark.UTF_32BE)
                .get();
    }

    /** The text after the mark, in UTF-8. Bytes with no mark pass as they are. */
    static InputStream toUtf8(BOMInputStream in) throws IOException {
        if (!in.hasBOM() || in.hasBOM(ByteOrderMark.UTF_8)) {
            return in;
        }
        return ReaderInputStream.builder()
                .setReader(new InputStreamReader(in, Charset.forName(in.getBOMCharsetName())))
                .setCharset(UTF_8)
                .get();
    }
}
