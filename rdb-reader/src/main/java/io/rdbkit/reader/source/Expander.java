package io.rdbkit.reader.source;

import java.io.IOException;
import org.jspecify.annotations.Nullable;
import org.tukaani.xz.XZ;

/**
 * Expands compressed frames that follow one another, and accepts zeros after the last. A fault is thrown only once the
 * bytes before it have been delivered. Closing frees the decoder and leaves the input open.
 */
abstract class Expander extends BulkStream {
    final Lookahead in;
    final Framing framing;
    private final Wrapper wrapper;
    private boolean inFrame;
    private boolean singleFrame;
    private boolean hasEndedFrame;
    private @Nullable IOException failure;

    Expander(Lookahead in, Wrapper wrapper) {
        this.in = in;
        this.wrapper = wrapper;
        framing = new Framing(in, wrapper);
    }

    static Expander open(Wrapper wrapper, Lookahead in, WrapperLimits limits) throws IOException {
        return switch (wrapper) {
            case GZIP -> new GzipExpander(in);
            case ZSTD -> {
                ZstdLibrary.load();
                yield new ZstdExpander(in);
            }
            case LZ4 -> new Lz4Expander(in, limits);
            case XZ -> new XzExpander(in, limits);
            case BZIP2 -> new Bzip2Expander(in, limits);
            case VCS, ZIP, TAR -> throw new IllegalArgumentException(wrapper + " is not a compression");
        };
    }

    /** Starts a frame whose magic is next in the input. */
    abstract void openFrame() throws IOException;

    /** Returns a count, which may be 0, or -1 with the input just past the frame. */
    abstract int readFrame(byte[] target, int offset, int length) throws IOException;

    /** Passes over what the format allows between frames. */
    void skipGap() throws IOException {}

    /** Makes this stream go on with the input's own bytes after the first frame. */
    final Expander ofSingleFrame() {
        singleFrame = true;
        return this;
    }

    /** Makes the next read fail, so that this one can still deliver. */
    final void failNext(IOException failure) {
        this.failure = failure;
    }

    @Override
    final int readSome(byte[] target, int offset, int length) throws IOException {
        while (failure == null) {
            if (singleFrame && hasEndedFrame) {
                return in.read(target, offset, length);
            }
            if (!inFrame && !findFrame()) {
                return -1;
            }
            inFrame = true;
            int count = readFrame(target, offset, length);
            if (count > 0) {
                return count;
            }
            inFrame = count == 0;
            hasEndedFrame |= count < 0;
        }
        throw failure;
    }

    private boolean findFrame() throws IOException {
        skipGap();
        if (hasEndedFrame && in.peekByte(0) <= 0) {
            framing.expectOnlyPadding();
            return false;
        }
        if (!in.has(0, wrapper.magic)) {
            if (in.agreesWith(wrapper.magic)) {
                in.throwHeldFailure();
                throw framing.truncated();
            }
            throw hasEndedFrame ? framing.strayBytes() : framing.damaged("no frame");
        }
        openFrame();
        return true;
    }
}
