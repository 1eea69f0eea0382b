package io.rdbkit.converter;

import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.UsageException;
import java.security.SecureRandom;
import java.util.Collection;
import java.util.List;

/**
 * Which values to mask, and under what secret. Immutable.
 *
 * <pre>{@code
 * Masking masking = Masking.keyedWith(secret).withFields(List.of(Bytes.of("email")));
 * }</pre>
 *
 * <p>A masked value keeps its length, its punctuation, and the class of each other character. Under one secret, equal
 * values stay equal and different ones stay different. Names of keys and fields, scores and expiries are not masked.
 */
public final class Masking {
    private static final int RANDOM_SECRET_BYTES = 32;

    private final Bytes secret;
    private final List<Bytes> keyGlobs;
    private final List<Bytes> fieldGlobs;

    private Masking(Bytes secret, List<Bytes> keyGlobs, List<Bytes> fieldGlobs) {
        this.secret = secret;
        this.keyGlobs = keyGlobs;
        this.fieldGlobs = fieldGlobs;
    }

    /** Masks nothing yet. Whoever has the secret can recover short values and test guesses at long ones. */
    public static Masking keyedWith(Bytes secret) {
        if (secret.length() == 0) {
            throw new UsageException("the secret for masking is empty. Use a long random one.");
        }
        return new Masking(secret, List.of(), List.of());
    }

    /** Masks nothing yet, under a new random secret. */
    public static Masking randomlyKeyed() {
        byte[] secret = new byte[RANDOM_SECRET_BYTES];
        new SecureRandom().nextBytes(secret);
        return keyedWith(Bytes.of(secret));
    }

    /** Masks every value, element and member of the keys whose name in the input matches one of these patterns. */
    public Masking withKeys(Collection<Bytes> globs) {
        return new Masking(secret, List.copyOf(globs), fieldGlobs);
    }

    /** Masks the values of the hash and stream fields, in any key, whose name matches one of these patterns. */
    public Masking withFields(Collection<Bytes> globs) {
        return new Masking(secret, keyGlobs, List.copyOf(globs));
    }

    /** The secret. */
    public Bytes secret() {
        return secret;
    }

    /** The patterns for keys, as {@code SCAN} reads them. */
    public List<Bytes> keyGlobs() {
        return keyGlobs;
    }

    /** The patterns for fields. */
    public List<Bytes> fieldGlobs() {
        return fieldGlobs;
    }
}
