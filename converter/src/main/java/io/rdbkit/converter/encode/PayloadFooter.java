package io.rdbkit.converter.encode;

import io.rdbkit.encodings.Crc64;
import io.rdbkit.encodings.internal.Endian;
import io.rdbkit.reader.Dialect;
import io.rdbkit.reader.decode.FileHeader;
import java.io.IOException;
import java.io.InputStream;
import java.util.Map;

/**
 * What the last bytes of an input say, taken as the end of a {@code DUMP} payload.
 *
 * <pre>
 * payload  [metadata] type value version:16 CRC-64:64      (little-endian; the CRC covers the version too)
 * </pre>
 *
 * @param contentLength the length of the whole input
 * @param lineEndLength how many bytes at its end are not the payload's, since redis-cli adds a line end
 * @param version the format version there, or 0 if the input is too short to have one
 * @param hasNoChecksum whether the checksum is zero, which stands for none
 */
public record PayloadFooter(
        long contentLength, int lineEndLength, int version, boolean hasRightChecksum, boolean hasNoChecksum) {
    public static final int SIZE = 10;
    public static final int MAX_LINE_END = 2;

    private static final int KEPT = SIZE + MAX_LINE_END;

    /** Reads all of the input. */
    public static PayloadFooter read(InputStream in) throws IOException {
        byte[] piece = new byte[8192];
        long passed = 0;
        long checksum = 0;
        int length = in.readNBytes(piece, 0, piece.length);
        while (length == piece.length) {
            checksum = Crc64.update(checksum, piece, 0, length - KEPT);
            passed += length - KEPT;
            System.arraycopy(piece, length - KEPT, piece, 0, KEPT);
            length = KEPT + in.readNBytes(piece, KEPT, piece.length - KEPT);
        }
        PayloadFooter best = new PayloadFooter(passed + length, 0, 0, false, false);
        for (int end = length; end >= SIZE && end >= length - lineEndLength(piece, length); end--) {
            int version = Endian.getShortLe(piece, end - SIZE) & 0xFFFF;
            long stored = Endian.getLongLe(piece, end - 8);
            boolean isRight = stored != 0 && stored == Crc64.update(checksum, piece, 0, end - 8);
            if (isRight || !isKnownVersion(best.version)) {
                best = new PayloadFooter(passed + length, length - end, version, isRight, stored == 0);
            }
            if (isRight) {
                break;
            }
        }
        return best;
    }

    /** How many of the first {@code length} bytes are a line end at their end. */
    public static int lineEndLength(byte[] bytes, int length) {
        if (length == 0 || bytes[length - 1] != '\n') {
            return 0;
        }
        return length > 1 && bytes[length - 2] == '\r' ? 2 : 1;
    }

    public static boolean isKnownVersion(int version) {
        return (version >= 1 && version <= FileHeader.NEWEST_REDIS_VERSION)
                || (version >= FileHeader.OLDEST_VALKEY_VERSION && version <= FileHeader.NEWEST_VALKEY_VERSION);
    }

    /** The header that a file from the same server would have, which settles what the type's number means. */
    public FileHeader header() {
        int known = isKnownVersion(version) ? version : FileHeader.NEWEST_REDIS_VERSION;
        return new FileHeader(
                known, known >= FileHeader.OLDEST_VALKEY_VERSION ? Dialect.VALKEY : Dialect.REDIS, Map.of());
    }
}
