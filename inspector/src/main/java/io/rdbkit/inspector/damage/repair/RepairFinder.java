package io.rdbkit.inspector.damage.repair;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.US_ASCII;

import io.rdbkit.inspector.Diagnosis.Kind;
import io.rdbkit.inspector.VerifyOptions;
import io.rdbkit.inspector.VerifyReport;
import io.rdbkit.inspector.check.verify.Verification;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.Ending;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.decode.FileHeader;
import io.rdbkit.reader.decode.Opcode;
import io.rdbkit.reader.resync.Image;
import io.rdbkit.reader.resync.Landmarks;
import io.rdbkit.reader.resync.Outline;
import java.io.IOException;
import java.util.HexFormat;
import java.util.OptionalLong;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Tries each kind of reversible damage on one snapshot. A repair counts only if the result verifies, checksum and all. */
public final class RepairFinder {
    private static final long NO_OFFSET = -1;

    private final Image image;
    private final long start;
    private final VerifyOptions options;

    /** The snapshot's magic, perhaps damaged, is at {@code start}. */
    public RepairFinder(Image image, long start, VerifyOptions options) {
        this.image = image;
        this.start = start;
        this.options = options;
    }

    /** Whether a snapshot's magic is at the offset, but for one byte and whatever its version. */
    public static boolean resemblesMagic(Image image, long offset) throws IOException {
        byte[] bytes = image.bytes(offset, FileHeader.SIZE);
        return bytes.length == FileHeader.SIZE
                && (differences(bytes, "REDIS") <= 1 || differences(bytes, "VALKEY") <= 1);
    }

    private static long differences(byte[] bytes, String word) {
        return IntStream.range(0, word.length())
                .filter(i -> bytes[i] != word.charAt(i))
                .count();
    }

    /** Returns null if the snapshot is undamaged, or its damage is of no known kind. */
    public @Nullable Repair find() throws IOException {
        if (!resemblesMagic(image, start)) {
            return null;
        }
        // Most snapshots end where their file does, and then no record has to be read.
        Syndrome atLastByte = endsLikeSnapshot(image) ? syndrome(image, image.size() - Long.BYTES) : null;
        if (atLastByte != null && atLastByte.isZero() && atLastByte.stored() != 0) {
            return null;
        }
        Repair repair = atLastByte == null ? null : undoSmallChange(atLastByte);
        repair = repair != null ? repair : undoTextMode(atLastByte);
        repair = repair != null || (atLastByte != null && atLastByte.isZero()) ? repair : tryOtherEnds(atLastByte);
        return repair != null ? repair : undoUtf8();
    }

    private boolean endsLikeSnapshot(Image bytes) throws IOException {
        long endOpcode = bytes.size() - Long.BYTES - 1;
        return endOpcode >= start + FileHeader.SIZE && bytes.byteAt(endOpcode) == Opcode.END;
    }

    private Syndrome syndrome(Image bytes, long checksumOffset) throws IOException {
        return Syndrome.of(bytes, start, checksumOffset);
    }

    private @Nullable Repair tryOtherEnds(@Nullable Syndrome tried) throws IOException {
        for (long endOpcode : SnapshotEnds.guess(image, start)) {
            long checksumOffset = endOpcode + 1;
            if (checksumOffset + Long.BYTES <= image.size()
                    && (tried == null || tried.checksumOffset() != checksumOffset)) {
                Repair repair = undoSmallChange(syndrome(image, checksumOffset));
                if (repair != null) {
                    return repair;
                }
            }
        }
        return null;
    }

    private @Nullable Repair undoSmallChange(Syndrome syndrome) throws IOException {
        if (syndrome.isZero()) {
            return null;
        }
        long end = syndrome.checksumOffset() + Long.BYTES;
        byte[] magic = image.bytes(start, FileHeader.SIZE);
        String original = syndrome.findOriginalMagic(magic);
        if (original != null && new String(magic, ISO_8859_1).matches("(REDIS\\d|VALKEY)\\d{3}")) {
            String description = "the header says " + Bytes.of(magic) + " and was " + original;
            Image repaired = image.withBytes(start, original.getBytes(US_ASCII));
            return verified(Kind.EDITED_VERSION, start, description, repaired, end);
        }
        Syndrome.ChangedByte change = syndrome.findChangedByte();
        if (change == null) {
            return null;
        }
        int found = image.byteAt(change.offset());
        byte[] was = {(byte) (found ^ change.bits())};
        String description = "byte " + change.offset()
                + (change.offset() >= syndrome.checksumOffset() ? ", in the checksum," : "")
                + " is " + hex((byte) found) + " and was " + hex(was[0]);
        return verified(Kind.CHANGED_BYTE, change.offset(), description, image.withBytes(change.offset(), was), end);
    }

    private static String hex(byte b) {
        return "0x" + HexFormat.of().toHexDigits(b);
    }

    private @Nullable Repair undoTextMode(@Nullable Syndrome atLastByte) throws IOException {
        long count = LineEnds.countIfAllFollowCr(image, start);
        if (count == 0) {
            return atLastByte == null
                    ? null
                    : restoreLostCr(image, atLastByte, "a transfer in text mode turned one CR LF into LF");
        }
        String description =
                "a transfer in text mode turned each LF into CR LF, in " + count + (count == 1 ? " place" : " places");
        Image stripped = Image.copyOf(LineEnds.withoutCrs(image, start), image.name());
        Repair repair = null;
        try {
            Outline outline = outline(stripped);
            repair = verified(Kind.TEXT_MODE, NO_OFFSET, description, stripped, outline.stop() + 1 + Long.BYTES);
            if (repair == null && endsLikeSnapshot(stripped)) {
                // Some programs add no CR where there is one already, and that one has just been taken out too.
                repair = restoreLostCr(stripped, syndrome(stripped, stripped.size() - Long.BYTES), description);
            }
            if (repair == null && outline.recordCount() > outline(image).recordCount()) {
                repair = Repair.impossible(Kind.TEXT_MODE, description);
            }
            return repair;
        } finally {
            if (repair == null || repair.image() != stripped) {
                stripped.close();
            }
        }
    }

    private @Nullable Repair restoreLostCr(Image bytes, Syndrome syndrome, String description) throws IOException {
        long offset = LineEnds.findLostCr(bytes, syndrome);
        return offset == LineEnds.NONE
                ? null
                : verifiedCopy(
                        Kind.TEXT_MODE, description, Image.copyOf(LineEnds.withCrAt(bytes, offset), image.name()));
    }

    private @Nullable Repair undoUtf8() throws IOException {
        if (Utf8Damage.hasReplacedBytes(image, start)) {
            return Repair.impossible(
                    Kind.UTF8, "it was read and saved as UTF-8 text, which replaced most bytes above 127");
        }
        if (!Utf8Damage.hasWidenedBytes(image, start)) {
            return null;
        }
        String description = "it was read as text and saved as UTF-8, which widened each byte above 127";
        Repair repair =
                verifiedCopy(Kind.UTF8, description, Image.copyOf(Utf8Damage.narrowed(image, start), image.name()));
        return repair != null ? repair : Repair.impossible(Kind.UTF8, description);
    }

    private Outline outline(Image bytes) throws IOException {
        FileHeader header = Landmarks.headerAt(bytes, start).orElse(Landmarks.ASSUMED_HEADER);
        return Outline.follow(bytes, header, start + FileHeader.SIZE);
    }

    /** Closes the copy unless the repair holds it. */
    private @Nullable Repair verifiedCopy(Kind kind, String description, Image copy) throws IOException {
        Repair repair = null;
        try {
            repair = verified(kind, NO_OFFSET, description, copy, outline(copy).stop() + 1 + Long.BYTES);
            return repair;
        } finally {
            if (repair == null) {
                copy.close();
            }
        }
    }

    private @Nullable Repair verified(Kind kind, long offset, String description, Image repaired, long end)
            throws IOException {
        VerifyReport report;
        try {
            report = Verification.run(repaired.source(start, end), options);
        } catch (RdbException e) {
            return null;
        }
        OptionalLong place = offset == NO_OFFSET ? OptionalLong.empty() : OptionalLong.of(offset);
        return report.ending().orElseThrow().checksum() == Ending.Checksum.VALID
                ? new Repair(kind, place, description, repaired, report)
                : null;
    }
}
