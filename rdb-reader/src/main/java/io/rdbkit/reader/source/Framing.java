package io.rdbkit.reader.source;

import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.RdbException.Kind;
import java.io.IOException;
import java.io.UncheckedIOException;

/** Reads a wrapper's own fields, and words its faults. The offset in the snapshot is added where it is known. */
final class Framing {
    private final Lookahead in;
    private final Wrapper wrapper;

    Framing(Lookahead in, Wrapper wrapper) {
        this.in = in;
        this.wrapper = wrapper;
    }

    /** An unsigned little-endian number of up to eight bytes. */
    long readLe(int byteCount) throws IOException {
        long value = 0;
        for (int i = 0; i < byteCount; i++) {
            value |= (long) readByte() << (8 * i);
        }
        return value;
    }

    int readByte() throws IOException {
        requireMore();
        return in.read();
    }

    byte[] readBytes(int count) throws IOException {
        byte[] bytes = in.readNBytes(count);
        if (bytes.length < count) {
            throw truncated();
        }
        return bytes;
    }

    void requireMore() throws IOException {
        if (in.atEnd()) {
            throw truncated();
        }
    }

    void skip(long count) throws IOException {
        if (count < 0 || in.skip(count) < count) {
            throw truncated();
        }
    }

    void skipSkippableFrames() throws IOException {
        while (Wrapper.startsSkippableFrame(in)) {
            skip(4);
            skip(readLe(4));
        }
    }

    void skipZeros() throws IOException {
        while (in.peekByte(0) == 0) {
            skip(1);
        }
    }

    /** Reads to the end, which also makes the wrappers further out check their trailers. */
    void expectOnlyPadding() throws IOException {
        skipZeros();
        if (!in.atEnd()) {
            throw strayBytes();
        }
    }

    RdbException strayBytes() {
        return new RdbException(
                Kind.DAMAGED,
                -1,
                "nothing but zeros after the " + wrapper.label + " data",
                "\"" + Bytes.of(in.head(8)) + "\"");
    }

    RdbException truncated() {
        return new RdbException(Kind.TRUNCATED, -1, "more " + wrapper.label + " data", "the end of the input");
    }

    RdbException damaged(String found) {
        return new RdbException(Kind.DAMAGED, -1, "sound " + wrapper.label + " data", found);
    }

    RdbException unsupported(String found) {
        return new RdbException(Kind.UNSUPPORTED, -1, wrapper.label + " data that rdbkit can expand", found)
                .advise(
                        "Expand it with the tool that made it, and give rdbkit the result, as a file or through a pipe.");
    }

    /** Finds what is behind a library's exception: they use one type for damage, truncation and a failing disk. */
    IOException explain(Exception thrown) {
        Throwable cause = thrown instanceof UncheckedIOException unchecked ? unchecked.getCause() : thrown;
        if (cause instanceof RdbException ours) {
            return ours;
        }
        if (in.wasOverrun()) {
            return in.heldFailure().orElseGet(this::truncated);
        }
        String reason = thrown instanceof IOException ? thrown.getMessage() : null;
        RdbException damage = damaged(
                reason == null
                        ? "bytes that do not decode"
                        : "a fault (" + Bytes.of(reason).abbreviate(100) + ")");
        damage.initCause(thrown);
        return damage;
    }
}
