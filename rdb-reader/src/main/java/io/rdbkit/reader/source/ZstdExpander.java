package io.rdbkit.reader.source;

import com.github.luben.zstd.Zstd;
import com.github.luben.zstd.ZstdDecompressCtx;
import com.github.luben.zstd.ZstdException;
import io.rdbkit.reader.RdbException;
import java.io.IOException;
import java.nio.ByteBuffer;

/**
 * Zstandard frames. A call into zstd that fails does not say what it wrote, so each call here either feeds it, with no
 * room for output, or drains it, with no input. Its window is native memory, of 128 MiB at most by its own default.
 */
final class ZstdExpander extends Expander {
    private final ZstdDecompressCtx context = new ZstdDecompressCtx();
    private final ByteBuffer nothing = ByteBuffer.allocateDirect(1).limit(0);
    /** A copy of the first bytes that the input has buffered. */
    private final ByteBuffer compressed =
            ByteBuffer.allocateDirect(Lookahead.BUFFER_BYTES).limit(0);

    private final ByteBuffer expanded = ByteBuffer.allocateDirect(128 << 10).limit(0);
    private boolean frameEnded;

    ZstdExpander(Lookahead in) {
        super(in, Wrapper.ZSTD);
    }

    @Override
    void skipGap() throws IOException {
        if (Wrapper.startsSkippableFrame(in)) {
            framing.skipSkippableFrames();
            compressed.limit(0);
        }
    }

    @Override
    void openFrame() {
        frameEnded = false;
    }

    @Override
    int readFrame(byte[] target, int offset, int length) throws IOException {
        if (!expanded.hasRemaining()) {
            if (frameEnded) {
                return -1;
            }
            frameEnded = step(expanded.clear(), nothing);
            if (!expanded.flip().hasRemaining() && !frameEnded) {
                feed();
            }
        }
        int count = Math.min(length, expanded.remaining());
        expanded.get(target, offset, count);
        return count;
    }

    private void feed() throws IOException {
        if (!compressed.hasRemaining()) {
            framing.requireMore();
            compressed.clear().put(in.buffered()).flip();
        }
        int before = compressed.position();
        frameEnded = step(nothing, compressed);
        in.consume(compressed.position() - before);
    }

    private boolean step(ByteBuffer output, ByteBuffer input) throws RdbException {
        try {
            return context.decompressDirectByteBufferStream(output, input);
        } catch (ZstdException e) {
            long code = Math.abs(e.getErrorCode());
            if (code == Zstd.errFrameParameterWindowTooLarge() || code == Zstd.errMemoryAllocation()) {
                throw WrapperLimits.windowTooLarge(Wrapper.ZSTD, "zstd -dc --long=31");
            }
            throw code == Zstd.errDictionaryWrong()
                    ? framing.unsupported("a frame that needs a dictionary")
                    : framing.damaged("a fault (" + e.getMessage() + ")");
        }
    }

    @Override
    public void close() {
        context.close();
    }
}
