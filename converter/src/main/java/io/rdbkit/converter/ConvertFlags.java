package io.rdbkit.converter;

import io.rdbkit.converter.flags.EditFlags;
import io.rdbkit.converter.flags.FilterFlags;
import io.rdbkit.converter.flags.GivenFlags;
import io.rdbkit.converter.flags.TargetFlags;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.UsageException;
import java.io.IOException;
import java.io.Serializable;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Flags as a user gave them. Unlike options they can be sent to another machine, and mean the same there: the present
 * time and the secret for masking are settled when this is made. Immutable.
 */
public final class ConvertFlags implements Serializable {
    /** The environment variable that holds the secret for masking, unless a file does. */
    public static final String SECRET_VARIABLE = "RDBKIT_MASK_SECRET";

    private static final long serialVersionUID = 1L;

    /** Reads the files that {@link ConvertFlag#KEYS_FROM} names. The lists stay the caller's to close. */
    @FunctionalInterface
    public interface KeyListReader {
        /** Reads the list in the file of this name. */
        KeyList read(String name) throws IOException;
    }

    private final GivenFlags given;
    private final Instant now = Instant.ofEpochMilli(System.currentTimeMillis());
    private final @Nullable Bytes secret;

    private ConvertFlags(GivenFlags given) throws IOException {
        this.given = given;
        secret = EditFlags.secret(given, System.getenv(SECRET_VARIABLE));
    }

    /**
     * Takes the flags that were given, with their values split at any commas. A switch has no values.
     *
     * @throws IOException if the secret's file cannot be read
     */
    public static ConvertFlags of(Map<ConvertFlag, List<String>> values) throws IOException {
        return new ConvertFlags(new GivenFlags(values));
    }

    /**
     * The options with what these flags set. The filters among them replace the options' filter.
     *
     * @throws UsageException if a value is wrong
     */
    public ConvertOptions applyTo(ConvertOptions options, KeyListReader lists) throws IOException {
        return FilterFlags.apply(given, EditFlags.apply(given, TargetFlags.apply(given, options), now, secret), lists);
    }

    /** The flags as they could be typed, such as {@code --db 0 --match 'cache:*'}. */
    @Override
    public String toString() {
        return given.toString();
    }
}
