package io.rdbkit.converter;

import io.rdbkit.converter.flags.ConvertFlag;
import io.rdbkit.converter.flags.EditFlags;
import io.rdbkit.converter.flags.FilterFlags;
import io.rdbkit.converter.flags.GivenFlags;
import io.rdbkit.converter.flags.TargetFlags;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.UsageException;
import java.io.IOException;
import java.io.Serializable;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The command's flags for a target, filters and edits, as a user gave them. Unlike options they can be sent to another
 * machine, and mean the same there: the present time and the secret for masking are settled when this is made. Immutable.
 */
public final class ConvertFlags implements Serializable {
    private static final long serialVersionUID = 1L;

    /** Reads the files that {@code --keys-from} names. The lists stay the caller's to close. */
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
        secret = EditFlags.secret(given, System.getenv(EditFlags.SECRET_VARIABLE));
    }

    /**
     * What each flag takes, by its name, such as {@code --move-db}: nothing for a switch, {@code TARGET} for one value,
     * {@code GLOB...} for one each time that it is given, and {@code N,...} where commas may also part them.
     */
    public static Map<String, String> syntax() {
        Map<String, String> syntax = new LinkedHashMap<>();
        for (ConvertFlag flag : ConvertFlag.values()) {
            syntax.put(flag.flag(), flag.syntax());
        }
        return syntax;
    }

    /**
     * Takes the flags that were given, by name, with their values already parted. A switch has no values.
     *
     * @throws IOException if the secret's file cannot be read
     */
    public static ConvertFlags of(Map<String, List<String>> values) throws IOException {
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
