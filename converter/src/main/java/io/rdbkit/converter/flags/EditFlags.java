package io.rdbkit.converter.flags;

import io.rdbkit.converter.ConvertOptions;
import io.rdbkit.converter.DuplicatePolicy;
import io.rdbkit.converter.ExpiryPolicy;
import io.rdbkit.converter.FlagValues;
import io.rdbkit.converter.Masking;
import io.rdbkit.converter.report.Labels;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.UsageException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads the flags that change keys: their databases, expiries, names and values. */
public final class EditFlags {
    public static final String SECRET_VARIABLE = "RDBKIT_MASK_SECRET";

    /** Bounds the reading of a file without an end, such as {@code /dev/urandom}. */
    private static final int MAX_SECRET_BYTES = 64 * 1024;

    private EditFlags() {}

    /** The secret from the file, or else the environment's, or else a random one. Null if nothing is masked. */
    public static @Nullable Bytes secret(GivenFlags given, @Nullable String inEnvironment) throws IOException {
        boolean masks = given.has(ConvertFlag.MASK) || given.has(ConvertFlag.MASK_FIELD);
        if (!given.has(ConvertFlag.MASK_SECRET_FILE)) {
            // Java has made the same character of every byte that it could not read, which leaves little of the secret.
            if (masks && inEnvironment != null && inEnvironment.indexOf(0xFFFD) >= 0) {
                throw new UsageException(SECRET_VARIABLE
                        + " has bytes that are not text in this locale. Keep it to ASCII, or use --mask-secret-file.");
            }
            return !masks
                    ? null
                    : inEnvironment == null ? Masking.randomlyKeyed().secret() : Bytes.of(inEnvironment);
        }
        if (!masks) {
            throw new UsageException("--mask-secret-file goes with --mask or --mask-field.");
        }
        try (InputStream in = ByteOrderMarks.toUtf8(
                ByteOrderMarks.detect(Files.newInputStream(Path.of(given.one(ConvertFlag.MASK_SECRET_FILE)))))) {
            byte[] bytes = in.readNBytes(MAX_SECRET_BYTES);
            int length = bytes.length;
            // So that the file means what the variable does, however its editor ends a line.
            while (length > 0 && (bytes[length - 1] == '\n' || bytes[length - 1] == '\r')) {
                length--;
            }
            return Bytes.of(bytes, 0, length);
        }
    }

    public static ConvertOptions apply(GivenFlags given, ConvertOptions base, Instant now, @Nullable Bytes secret) {
        ConvertOptions options = base;
        if (given.has(ConvertFlag.MOVE_DB)) {
            options = options.withMovedDatabases(moves(given.all(ConvertFlag.MOVE_DB)));
        }
        if (given.has(ConvertFlag.EXPIRIES) || given.has(ConvertFlag.AT)) {
            options = options.withExpiryPolicy(expiryPolicy(given, now));
        }
        if (given.has(ConvertFlag.ON_DUPLICATE)) {
            options = options.withDuplicatePolicy(duplicatePolicy(given));
        }
        if (given.has(ConvertFlag.RENAME)) {
            options = options.withRenamedPrefixes(FlagValues.renamings(given.all(ConvertFlag.RENAME), "--rename"));
        }
        if (secret != null) {
            options = options.withMasking(Masking.keyedWith(secret)
                    .withKeys(given.globs(ConvertFlag.MASK))
                    .withFields(given.globs(ConvertFlag.MASK_FIELD)));
        }
        return given.has(ConvertFlag.SCRUB) ? options.withScrubbing(true) : options;
    }

    private static Map<Integer, Integer> moves(List<String> texts) {
        Map<Integer, Integer> moves = new HashMap<>();
        for (String move : texts) {
            String[] ends = move.split(":", -1);
            if (ends.length != 2) {
                throw new UsageException("--move-db takes two databases, such as 3:0, not '" + move + "'.");
            }
            if (moves.put(FlagValues.database(ends[0], "--move-db"), FlagValues.database(ends[1], "--move-db"))
                    != null) {
                throw new UsageException("--move-db moves database " + ends[0] + " twice. Name it once.");
            }
        }
        return moves;
    }

    private static DuplicatePolicy duplicatePolicy(GivenFlags given) {
        for (DuplicatePolicy known : DuplicatePolicy.values()) {
            if (Labels.of(known).equals(given.word(ConvertFlag.ON_DUPLICATE))) {
                return known;
            }
        }
        throw given.wrong(ConvertFlag.ON_DUPLICATE, "stop, first or last");
    }

    private static ExpiryPolicy expiryPolicy(GivenFlags given, Instant now) {
        boolean hasTime = given.has(ConvertFlag.AT);
        Instant at = !hasTime || given.word(ConvertFlag.AT).equals("now")
                ? now
                : FlagValues.time(given.one(ConvertFlag.AT), "--at");
        ExpiryPolicy chosen = switch (given.has(ConvertFlag.EXPIRIES) ? given.word(ConvertFlag.EXPIRIES) : "keep") {
            case "keep" -> ExpiryPolicy.keep();
            case "strip" -> ExpiryPolicy.strip();
            case "drop" -> ExpiryPolicy.dropExpiredAt(at);
            case "shift" -> ExpiryPolicy.shiftTo(at);
            default -> throw given.wrong(ConvertFlag.EXPIRIES, "keep, strip, drop or shift");
        };
        if (hasTime && (chosen.action() == ExpiryPolicy.Action.KEEP || chosen.action() == ExpiryPolicy.Action.STRIP)) {
            throw new UsageException("--at goes with --expiries drop or --expiries shift.");
        }
        return chosen;
    }
}
