package io.rdbkit.reader.resync;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.util.Objects.requireNonNull;

import io.rdbkit.encodings.internal.Endian;
import io.rdbkit.reader.Dialect;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.decode.FileHeader;
import io.rdbkit.reader.decode.Opcode;
import io.rdbkit.reader.decode.RecordDecoder;
import io.rdbkit.reader.decode.StoredType;
import java.io.IOException;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Tells a snapshot's header, end and other records that are not keys from bytes that only read as them. */
public final class Landmarks {
    /** How records are read whose header is lost: as the newest format in which noise cannot define templates. */
    public static final FileHeader ASSUMED_HEADER =
            new FileHeader(Probe.FIRST_VERSION_WITH_TEMPLATES - 1, Dialect.REDIS, Map.of());

    private static final int FIRST_VERSION_WITH_MILLIS = 3;
    private static final int FIRST_VERSION_WITH_CHECKSUM = 5;
    private static final int FIRST_VERSION_WITH_HINTS = 7;

    // From 2001 to the year 6400: one random number in 130,000.
    private static final long EARLIEST_EXPIRY = 1_000_000_000_000L;
    private static final long LATEST_EXPIRY = 1L << 47;

    private static final Pattern MAGIC = Pattern.compile("REDIS00[0-9]{2}|VALKEY0[0-9]{2}");

    /** A first line of text. The decoder itself supplies the "#!" for the libraries of release candidates. */
    private static final Pattern LIBRARY_START = Pattern.compile("#![ -~\\s&&[^\\n]]++(?:\\n|\\z)");

    private static final int SHORTEST_AUX_NAME = 3;
    private static final int LONGEST_STRING_HEADER = 20;
    private static final int PADDING_BYTES = 16;
    private static final byte[] FIRST_COMMAND = "*2\r\n$6\r\nSELECT".getBytes(US_ASCII);

    private final Image image;
    private final FileHeader header;
    private final Window window;

    public Landmarks(Image image, FileHeader header) {
        this.image = image;
        this.header = header;
        window = new Window(image);
    }

    /** The header at {@code offset}, if there is one. */
    public static Optional<FileHeader> headerAt(Image image, long offset) throws IOException {
        RecordDecoder decoder = RecordDecoder.detached(image.name(), new FileHeader(1, Dialect.REDIS, Map.of()));
        try (decoder) {
            decoder.input().pointAt(image.open(offset, image.size()), offset);
            return Optional.of(FileHeader.read(decoder.input()));
        } catch (RdbException e) {
            return Optional.empty();
        }
    }

    /** Whether a snapshot's magic and version start at {@code at}. */
    public static boolean isMagic(byte[] bytes, int at, int end) {
        if ((bytes[at] != 'R' && bytes[at] != 'V') || end - at < FileHeader.SIZE || bytes[at + 6] != '0') {
            return false;
        }
        return MAGIC.matcher(new String(bytes, at, FileHeader.SIZE, ISO_8859_1)).matches();
    }

    public static boolean isMagic(Image image, long offset) throws IOException {
        byte[] bytes = image.bytes(offset, FileHeader.SIZE);
        return bytes.length > 0 && isMagic(bytes, 0, bytes.length);
    }

    /** Whether a key's value is a string that starts with a snapshot's magic. */
    public boolean holdsSnapshot(Trial key) throws IOException {
        if (!key.isKey() || key.type != StoredType.STRING) {
            return false;
        }
        byte[] start = image.bytes(key.valueStart, LONGEST_STRING_HEADER + FileHeader.SIZE);
        return IntStream.range(0, start.length).anyMatch(at -> isMagic(start, at, start.length));
    }

    /** Where a snapshot ends whose end opcode is at {@code offset}. It may lie beyond the image's end. */
    public long afterEnd(long offset) {
        return afterEnd(header, offset);
    }

    public static long afterEnd(FileHeader header, long offset) {
        return offset + 1 + (header.version() < FIRST_VERSION_WITH_CHECKSUM ? 0 : Long.BYTES);
    }

    /** Whether an end opcode is followed by what follows a real one: nothing, padding or commands. */
    public boolean isLastEnd(long offset) throws IOException {
        byte[] after = image.bytes(afterEnd(offset), PADDING_BYTES);
        int commandBytes = Math.min(after.length, FIRST_COMMAND.length);
        return Arrays.equals(after, new byte[after.length])
                || Arrays.equals(after, 0, commandBytes, FIRST_COMMAND, 0, commandBytes);
    }

    /** Whether the eight bytes after an end opcode are a date, as when an expiry's opcode was overwritten. */
    boolean isDateAfter(long offset) throws IOException {
        byte[] bytes = image.bytes(offset + 1, Long.BYTES);
        return bytes.length == Long.BYTES && isDate(Endian.getLongLe(bytes, 0));
    }

    /** Whether a search may start at this byte. Hints before a key are given up, since any byte can pass for them. */
    boolean mayStartRecord(int code) {
        return code == Opcode.EXPIRY_MILLIS
                || code == Opcode.SELECT_DATABASE
                || code == Opcode.AUX
                || code == Opcode.FUNCTION
                || (code == Opcode.EXPIRY_SECONDS && header.version() < FIRST_VERSION_WITH_MILLIS);
    }

    /** Whether the expiry before a key, if there is one, is a date. */
    public boolean hasCrediblePrefix(Trial key) throws IOException {
        int first = window.byteAt(key.start);
        return (first != Opcode.EXPIRY_MILLIS && first != Opcode.EXPIRY_SECONDS) || isDate(key.expiresAtMillis);
    }

    /**
     * Whether a key may be the last two elements of a collection. They read as a string key if a zero comes before
     * them: the last of a zeroed block, or the highest byte of an element that is stored as an integer.
     */
    public boolean mayBeLastElements(Trial key) throws IOException {
        if (key.start < Long.BYTES || window.byteAt(key.start) != 0) {
            return false;
        }
        int at = window.indexOf(key.start - Long.BYTES, Long.BYTES);
        int before = Endian.getIntBe(window.array(), at + Integer.BYTES);
        // The zeros may also have taken the start of such an integer.
        boolean followsZeros = Endian.getIntBe(window.array(), at + 1) == 0 || before == 0;
        return followsZeros || before >>> 24 == 0xC2 || (before >>> 8 & 0xFF) == 0xC1 || (before & 0xFF) == 0xC0;
    }

    private static boolean isDate(long millis) {
        return millis >= EARLIEST_EXPIRY && millis < LATEST_EXPIRY;
    }

    /** Whether a framed record that is not a key is one that a server might have written. */
    public boolean isCredibleRecord(Trial record) {
        return switch (requireNonNull(record.kind)) {
            case AUX ->
                record.nameLength >= SHORTEST_AUX_NAME && !record.hasIntegerName && KeyProfile.hasTextName(record);
            case FUNCTION ->
                LIBRARY_START
                        .matcher(new String(record.name, 0, record.keptNameLength(), ISO_8859_1))
                        .lookingAt();
            case RESIZE_HINT -> hasResizeHints();
            default -> true;
        };
    }

    /** Whether the format has hashes whose rows {@linkplain RowProbe#hasKeyLikeRows read as string keys}. */
    public boolean mayHaveKeyLikeRows() {
        StoredType type = StoredType.HASH_EXPIRING;
        return type.isKnownTo(header.dialect()) && header.version() >= type.sinceVersion();
    }

    boolean hasResizeHints() {
        return header.version() >= FIRST_VERSION_WITH_HINTS && header.dialect() != Dialect.DRAGONFLY;
    }
}
