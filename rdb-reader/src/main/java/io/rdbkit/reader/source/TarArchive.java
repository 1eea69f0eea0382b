package io.rdbkit.reader.source;

import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.RdbException.Kind;
import java.io.EOFException;
import java.io.IOException;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.apache.commons.compress.archivers.tar.TarUtils;
import org.jspecify.annotations.Nullable;

/**
 * A tar archive. Commons Compress parses it; this adds what that leaves out: header checksums, an error for an archive
 * that stops between members, and a bound on the names and attributes that it holds in memory.
 */
final class TarArchive extends Archive {
    private static final int RECORD_BYTES = 512;
    /** The library recurses for each header that describes the next one. A member needs four at most. */
    private static final int MAX_CHAINED_HEADERS = 16;

    private static final String SHORT_MEMBER = "a member is shorter than its header says";

    private final Lookahead in;
    private final Framing framing;
    private final Parser parser;
    private long metadataBytesLeft = Long.MAX_VALUE;
    private long globalMetadataBytes;
    private int chainedHeaders;
    private long memberBytesLeft;
    private boolean sparse;

    TarArchive(Lookahead in) {
        this.in = in;
        framing = new Framing(in, Wrapper.TAR);
        parser = new Parser();
    }

    static boolean startsWithSoundHeader(Lookahead in) {
        byte[] header = in.head(RECORD_BYTES);
        try {
            return header.length == RECORD_BYTES && TarUtils.verifyCheckSum(header);
        } catch (IllegalArgumentException notOctal) {
            return false;
        }
    }

    @Override
    @Nullable
    String nextMember() throws IOException {
        while (true) {
            TarArchiveEntry entry = nextEntry();
            if (entry == null) {
                framing.expectOnlyPadding();
                return null;
            }
            if (memberBytesLeft > 0) {
                return entry.getName();
            }
        }
    }

    private @Nullable TarArchiveEntry nextEntry() throws IOException {
        try {
            if (memberBytesLeft > 0) {
                skipMember();
            }
            chainedHeaders = 0;
            metadataBytesLeft = WrapperLimits.MAX_METADATA_BYTES - globalMetadataBytes;
            TarArchiveEntry entry = parser.getNextEntry();
            metadataBytesLeft = Long.MAX_VALUE;
            memberBytesLeft = entry == null || entry.isDirectory() ? 0 : entry.getRealSize();
            sparse = entry != null && entry.isSparse();
            return entry;
        } catch (IOException | RuntimeException e) {
            throw framing.explain(e);
        }
    }

    /** Left to itself, the library would read the rest of the member, holes and all, where this seeks. */
    private void skipMember() throws IOException {
        if (!sparse) {
            long size = parser.getCurrentEntry().getSize();
            framing.skip(memberBytesLeft + (-size & (RECORD_BYTES - 1)));
            parser.forgetMember();
        } else if (parser.skip(memberBytesLeft) < memberBytesLeft) {
            throw new EOFException(SHORT_MEMBER);
        }
    }

    @Override
    boolean knowsMemberSize() {
        return true;
    }

    @Override
    int readSome(byte[] target, int offset, int length) throws IOException {
        if (memberBytesLeft == 0) {
            return -1;
        }
        try {
            // The library recurses for each piece of a sparse file that one read touches.
            int count = parser.read(target, offset, sparse ? Math.min(length, RECORD_BYTES) : length);
            if (count < 0) {
                throw new EOFException(SHORT_MEMBER);
            }
            memberBytesLeft -= count;
            return count;
        } catch (IOException | RuntimeException e) {
            throw framing.explain(e);
        }
    }

    private static RdbException tooMuchMetadata() {
        return new RdbException(
                        Kind.LIMIT,
                        -1,
                        "at most " + (WrapperLimits.MAX_METADATA_BYTES >> 20) + " MiB and " + MAX_CHAINED_HEADERS
                                + " headers of names and attributes for a tar member",
                        "more")
                .advise("If you trust the archive, unpack it first.");
    }

    private final class Parser extends TarArchiveInputStream {
        /** The only other records, a sparse file's lists of holes, have no checksum. */
        private boolean headerIsNext;

        Parser() {
            super(new Metered(), RECORD_BYTES, RECORD_BYTES, "UTF-8", true);
        }

        void forgetMember() {
            setCurrentEntry(null);
        }

        @Override
        public @Nullable TarArchiveEntry getNextEntry() throws IOException {
            if (++chainedHeaders > MAX_CHAINED_HEADERS) {
                throw tooMuchMetadata();
            }
            TarArchiveEntry previous = getCurrentEntry();
            if (previous != null && previous.isGlobalPaxHeader()) {
                globalMetadataBytes += previous.getSize();
            }
            headerIsNext = true;
            return super.getNextEntry();
        }

        @Override
        protected byte @Nullable [] readRecord() throws IOException {
            if (isAtEOF()) {
                return null; // The second end record is left to the check for padding.
            }
            boolean sound = startsWithSoundHeader(TarArchive.this.in);
            byte[] record = super.readRecord();
            if (record == null) {
                throw framing.truncated();
            }
            if (headerIsNext && !sound && !isEOFRecord(record)) {
                throw framing.damaged("a header with a wrong checksum");
            }
            headerIsNext = false;
            return record;
        }
    }

    private final class Metered extends BulkStream {
        @Override
        int readSome(byte[] target, int offset, int length) throws IOException {
            if (metadataBytesLeft <= 0) {
                throw tooMuchMetadata();
            }
            // The library takes a short read in a sparse file for the end of a piece.
            if (sparse) {
                in.peek(RECORD_BYTES);
            }
            int count = in.read(target, offset, length);
            metadataBytesLeft -= Math.max(count, 0);
            return count;
        }

        @Override
        public long skip(long count) throws IOException {
            return in.skip(count);
        }
    }
}
