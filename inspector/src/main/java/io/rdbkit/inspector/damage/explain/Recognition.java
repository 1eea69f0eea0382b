package io.rdbkit.inspector.damage.explain;

import io.rdbkit.converter.encode.PayloadFooter;
import io.rdbkit.encodings.EncodingException;
import io.rdbkit.encodings.EntryCursor;
import io.rdbkit.inspector.Explanation.Format;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.UsageException;
import io.rdbkit.reader.decode.Packing;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The format that an input has by its content: the one in which it is sound, or else the one that it is most like.
 *
 * @param isGuess whether it is sound in none
 */
public record Recognition(Format format, boolean isGuess) {
    private static final List<Format> BARE = List.of(Format.ZIPLIST, Format.LISTPACK, Format.ZIPMAP, Format.INTSET);

    public static Recognition of(Content content) throws IOException {
        if (content.isSnapshot()) {
            return new Recognition(Format.SNAPSHOT, false);
        }
        if (content.isLog()) {
            return new Recognition(Format.LOG, false);
        }
        PayloadFooter footer = content.footer();
        if (footer.hasRightChecksum()) {
            return new Recognition(Format.DUMP, false);
        }
        byte[] bytes = content.fitsMemory() ? content.whole() : new byte[0];
        List<Format> sound =
                BARE.stream().filter(format -> isSound(format, bytes)).toList();
        if (sound.size() > 1) {
            throw new UsageException("these bytes are sound in more than one format. Choose with "
                    + sound.stream()
                            .map(format -> "--as " + format.name().toLowerCase(Locale.ROOT))
                            .collect(Collectors.joining(" or "))
                    + ".");
        }
        if (sound.size() == 1) {
            return new Recognition(sound.get(0), false);
        }
        Format guess = guess(bytes, footer);
        boolean isTelling = (bytes.length > 0 && BareWalk.declaredSize(bytes) == bytes.length) || guess == Format.DUMP;
        if (!isTelling && footer.contentLength() > 0 && PastDamage.isFragment(content.image())) {
            return new Recognition(Format.SNAPSHOT, true);
        }
        if (guess == null) {
            String found =
                    footer.contentLength() == 0 ? "no bytes" : "bytes that start " + Words.quoted(content.head());
            throw new RdbException(
                            RdbException.Kind.UNSUPPORTED,
                            0,
                            "a snapshot, a log, a DUMP payload, a ziplist, a listpack, a zipmap or an intset",
                            found)
                    .inSource(content.name())
                    .advise(
                            "To see where they go wrong, name their format with --as. For a file of hexadecimal text, use --hex - < FILE.");
        }
        return new Recognition(guess, true);
    }

    private static boolean isSound(Format format, byte[] bytes) {
        EntryCursor entries = Packing.valueOf(format.name()).newCursor();
        try {
            entries.reset(bytes, 0, bytes.length);
            while (entries.next()) {
                // Only the walk's end vouches for the structure.
            }
            return true;
        } catch (EncodingException e) {
            return false;
        }
    }

    private static @Nullable Format guess(byte[] bytes, PayloadFooter footer) {
        long size = BareWalk.declaredSize(bytes);
        int ziplistReach = reach(Packing.ZIPLIST, bytes);
        int listpackReach = reach(Packing.LISTPACK, bytes);
        // A ziplist's offset of its last entry ends in zeros, which start no listpack entry.
        boolean hasZiplistHeader = bytes.length >= 8 && bytes[6] == 0 && bytes[7] == 0;
        Format list = ziplistReach > listpackReach || (ziplistReach == listpackReach && hasZiplistHeader)
                ? Format.ZIPLIST
                : Format.LISTPACK;
        if (size == bytes.length) {
            return list;
        }
        if (bytes.length >= 8 && (size == 2 || size == 4 || size == 8)) {
            return Format.INTSET;
        }
        boolean hasListEntries = size >>> 24 == 0 && Math.max(ziplistReach, listpackReach) > 0;
        if (hasListEntries) {
            return list;
        }
        return PayloadFooter.isKnownVersion(footer.version()) ? Format.DUMP : null;
    }

    /** How far the sound entries go, whatever the header says. */
    private static int reach(Packing packing, byte[] bytes) {
        int reach = 0;
        for (EntryCursor entries = Mended.cursorOn(packing, bytes, 0, bytes.length); Mended.next(entries); ) {
            reach = entries.entryOffset() + entries.entrySize();
        }
        return reach;
    }
}
