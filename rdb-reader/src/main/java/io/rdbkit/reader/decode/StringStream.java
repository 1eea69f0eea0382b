package io.rdbkit.reader.decode;

import io.rdbkit.encodings.EncodingException;
import io.rdbkit.encodings.internal.Decimal;
import io.rdbkit.encodings.internal.Endian;
import io.rdbkit.encodings.internal.LzfExpander;
import io.rdbkit.reader.buffer.BulkInputStream;
import java.io.IOException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A string of any size, expanded as it is read. */
final class StringStream extends BulkInputStream {
    private static final int PIECE_SIZE = 64 * 1024;

    private final RdbInput in;
    private final String name;
    private final long fileOffset;
    private final long storedLength;
    private final long length;
    private final @Nullable LzfExpander expander;
    private long storedLeft;
    private long produced;

    /** Expanded bytes: those before {@code position} were delivered, and stay for LZF's copies. */
    private byte[] window = {};

    private int position;
    private int limit;

    StringStream(RdbInput in, String name) throws IOException {
        this.in = in;
        this.name = name;
        fileOffset = in.offset();
        in.readStringHeader(name);
        storedLength = in.storedLength;
        storedLeft = storedLength;
        length = in.expandedLength;
        expander = in.stringForm == RdbString.Form.LZF ? new LzfExpander() : null;
        if (expander != null) {
            window = new byte[(int) Math.min(length, LzfExpander.WINDOW_SIZE + PIECE_SIZE)];
        } else if (in.stringForm == RdbString.Form.INTEGER) {
            in.require((int) storedLength, name);
            window = new byte[Decimal.MAX_LENGTH];
            limit = Decimal.write(Endian.getSignedLe(in.array, in.position, (int) storedLength), window, 0);
            skipRest();
        }
    }

    /** Leaves the input after the string, and this stream at its end. */
    void skipRest() throws IOException {
        in.skip(storedLeft, fileOffset, name);
        storedLeft = 0;
    }

    @Override
    public int read(byte[] target, int offset, int count) throws IOException {
        Objects.checkFromIndexSize(offset, count, target.length);
        if (count == 0) {
            return 0;
        }
        if (position == limit) {
            if (storedLeft == 0) {
                return -1;
            }
            if (expander == null) {
                return readRaw(target, offset, count);
            }
            expandPiece(expander);
        }
        int piece = Math.min(count, limit - position);
        System.arraycopy(window, position, target, offset, piece);
        position += piece;
        return piece;
    }

    private int readRaw(byte[] target, int offset, int count) throws IOException {
        int piece = Math.min(count, available(1));
        System.arraycopy(in.array, in.position, target, offset, piece);
        in.position += piece;
        storedLeft -= piece;
        return piece;
    }

    private int available(int wanted) throws IOException {
        if (!in.has((int) Math.min(wanted, storedLeft))) {
            throw in.cutShort(fileOffset, storedLength, name);
        }
        return (int) Math.min(storedLeft, in.limit - in.position);
    }

    private void expandPiece(LzfExpander lzf) throws IOException {
        if (limit > LzfExpander.WINDOW_SIZE && window.length - limit < LzfExpander.MAX_COPY_SIZE) {
            System.arraycopy(window, limit - LzfExpander.WINDOW_SIZE, window, 0, LzfExpander.WINDOW_SIZE);
            limit = LzfExpander.WINDOW_SIZE;
            position = limit;
        }
        int inputCount = available(LzfExpander.MAX_INSTRUCTION_SIZE);
        int room = (int) Math.min(window.length - limit, length - produced);
        try {
            limit = lzf.expand(in.array, in.position, in.position + inputCount, window, 0, limit, limit + room);
        } catch (EncodingException e) {
            throw in.damage(fileOffset, e.expected(), e.found()).inValue(produced - position + e.offset());
        }
        storedLeft -= lzf.inputPosition() - in.position;
        in.position = lzf.inputPosition();
        produced += limit - position;
        if (limit == position || (storedLeft == 0 && produced != length)) {
            throw in.damage(
                            fileOffset,
                            "LZF data that expands to " + length + " bytes",
                            storedLeft == 0 ? "only " + produced : "an instruction that runs past the end")
                    .inValue(produced);
        }
    }
}
