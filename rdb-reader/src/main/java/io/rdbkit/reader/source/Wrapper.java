package io.rdbkit.reader.source;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** What may be wrapped round a snapshot, and how each kind is recognised. */
enum Wrapper {
    GZIP("gzip", "\037\213"),
    ZSTD("zstd", "(\265/\375"),
    LZ4("lz4", "\004\"M\030"),
    XZ("xz", "\3757zXZ\0"),
    BZIP2("bzip2", "BZh"),
    VCS("vcs", "VCS"),
    ZIP("zip", "PK\003\004"),
    TAR("tar", "ustar");

    private static final int TAR_MAGIC_OFFSET = 257;
    private static final int MAX_ANNOTATIONS_BYTES = 4096;

    final String label;
    final String magic;

    Wrapper(String label, String magic) {
        this.label = label;
        this.magic = magic;
    }

    static boolean startsSnapshot(Lookahead in) {
        int digits = in.has(0, "REDIS") ? 5 : in.has(0, "VALKEY") ? 6 : 0;
        return digits > 0 && in.peekByte(digits) >= '0' && in.peekByte(digits) <= '9';
    }

    /** Whether a log with no snapshot starts here: a timestamp, or a command after any annotations. */
    static boolean startsCommands(Lookahead in) {
        int at = 0;
        while (at < MAX_ANNOTATIONS_BYTES && in.peekByte(at) == '#') {
            do {
                at++;
            } while (at < MAX_ANNOTATIONS_BYTES && in.peekByte(at - 1) != '\n');
        }
        return in.has(0, "#TS:")
                || (in.peekByte(at) == '*' && in.peekByte(at + 1) >= '1' && in.peekByte(at + 1) <= '9');
    }

    /** Like {@link #startsSnapshot}, but throws where a fault hides the magic, as that may be a snapshot too. */
    static boolean holdsSnapshot(Lookahead in) throws IOException {
        boolean found = startsSnapshot(in);
        if (!found && in.peek(TAR_MAGIC_OFFSET + TAR.magic.length()) < TAR_MAGIC_OFFSET + TAR.magic.length()) {
            in.throwHeldFailure();
        }
        return found;
    }

    /** The wrapper that starts here, if any. Nothing is consumed. */
    static @Nullable Wrapper at(Lookahead in) {
        // A tar starts with a file name, which may look like any other magic.
        boolean tarMagic = in.has(TAR_MAGIC_OFFSET, TAR.magic);
        if (tarMagic && TarArchive.startsWithSoundHeader(in)) {
            return TAR;
        }
        if (startsSnapshot(in)) {
            return null;
        }
        for (Wrapper wrapper : values()) {
            if (wrapper != TAR && in.has(0, wrapper.magic)) {
                return wrapper;
            }
        }
        if (in.has(0, ZipArchive.END_MAGIC)) {
            return ZIP;
        }
        // zstd and LZ4 share these, and the frame after them tells which it is.
        if (startsSkippableFrame(in)) {
            return ZSTD;
        }
        return tarMagic ? TAR : null;
    }

    static boolean startsSkippableFrame(Lookahead in) {
        return (in.peekByte(0) & 0xF0) == 0x50 && in.has(1, "*M\030");
    }
}
