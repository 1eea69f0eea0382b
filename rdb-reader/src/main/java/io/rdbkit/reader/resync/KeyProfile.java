package io.rdbkit.reader.resync;

import static io.rdbkit.reader.resync.BytePairs.CLASSES;
import static io.rdbkit.reader.resync.BytePairs.classOf;
import static io.rdbkit.reader.resync.BytePairs.isPrintable;

import io.rdbkit.reader.decode.Opcode;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * What this snapshot's keys look like. Almost any bytes read as some key, and a false one may end just where a real
 * one starts, so the format alone cannot tell them apart. A server writes keys in hash order, which makes any run of
 * them a fair sample of their database.
 */
public final class KeyProfile {
    /** How much a key resembles those that were learnt. */
    public enum Likeness {
        /** Neither text nor like any binary name so far. */
        IMPLAUSIBLE,
        /** It could be a name, but has something that none so far had. */
        PLAUSIBLE,
        /** Its type, its name's length and each pair of neighbouring bytes in the name have been seen before. */
        FAMILIAR
    }

    /** How many bytes of a record {@link #opening} reads. */
    static final int OPENING_BYTES = 8;

    static final int SHORTEST_DISTINCTIVE_NAME = 3;

    private static final int OPENING_HASH_BITS = 20;

    /** The profile is settled after this many familiar keys in a row. */
    private static final int SETTLING_STREAK = 24;

    /** A binary name this long, unlike any before it, is far more often a damaged length than a name. */
    private static final int OVERLONG_NAME = 512;

    private final BytePairs pairs = new BytePairs();
    private final boolean[] initialsByType = new boolean[256 * CLASSES];
    private final boolean[] classes = new boolean[CLASSES];
    private final boolean[] types = new boolean[256];
    private final boolean[] lengths = new boolean[Trial.NAME_BYTES + 1];
    private final boolean[] firstBytes = new boolean[256];
    private final BitSet openings = new BitSet();
    private long learntUntil;
    private long learntCount;
    private long foreseenCount;
    private int streak;
    private boolean settled;

    /** A copy of this profile as it was at the last mark, if it has learnt anything tentatively since. */
    private @Nullable KeyProfile atMark;

    KeyProfile() {}

    /** Makes what has been learnt so far safe from {@link #forgetSinceMark}. */
    public void mark() {
        atMark = null;
    }

    /** Unlearns the names that searches have met since the mark, which may have been those of a value's elements. */
    public void forgetSinceMark() {
        if (atMark != null) {
            set(atMark);
        }
    }

    /** Takes in a record that a search has met, and that is probably real. */
    void learnTentatively(Trial key) {
        if (atMark == null) {
            atMark = new KeyProfile().set(this);
        }
        learn(key);
    }

    private KeyProfile set(KeyProfile other) {
        pairs.set(other.pairs);
        System.arraycopy(other.initialsByType, 0, initialsByType, 0, initialsByType.length);
        System.arraycopy(other.classes, 0, classes, 0, classes.length);
        System.arraycopy(other.types, 0, types, 0, types.length);
        System.arraycopy(other.lengths, 0, lengths, 0, lengths.length);
        System.arraycopy(other.firstBytes, 0, firstBytes, 0, firstBytes.length);
        openings.clear();
        openings.or(other.openings);
        learntUntil = other.learntUntil;
        learntCount = other.learntCount;
        foreseenCount = other.foreseenCount;
        streak = other.streak;
        settled = other.settled;
        return this;
    }

    /** Takes in a record that is known to be real. */
    public void learn(Trial key) {
        if (!key.isKey() || key.nameLength == 0) {
            return;
        }
        if (key.opening >= 0) {
            firstBytes[key.opening >>> 16] = true;
            openings.set(hash(key.opening));
        }
        boolean isFamiliar = isFamiliar(key);
        if (key.start >= learntUntil) {
            learntUntil = key.start + 1;
            learntCount++;
            foreseenCount += isFamiliar ? 1 : 0;
        }
        if (isFamiliar) {
            settled |= ++streak >= SETTLING_STREAK;
            return;
        }
        streak = 0;
        types[key.type.code()] = true;
        initialsByType[initial(key)] = true;
        lengths[key.keptNameLength()] = true;
        pairs.add(key.name, 0, key.keptNameLength());
        for (int i = 0; i < key.keptNameLength(); i++) {
            classes[classOf(key.name[i])] = true;
        }
    }

    /** Whether new keys have stopped bringing anything new, so that an unfamiliar one is a surprise. */
    public boolean isSettled() {
        return settled;
    }

    /** Whether it is settled, and most keys were familiar when first met. Random names are so only by chance. */
    public boolean foreseesNames() {
        return settled && foreseenCount > learntCount / 2;
    }

    public long learntCount() {
        return learntCount;
    }

    public boolean hasOverlongName(Trial key) {
        return key.nameLength >= OVERLONG_NAME && likeness(key) == Likeness.IMPLAUSIBLE;
    }

    /** Whether a name has the length and the first byte of known ones, and then turns into noise. */
    public boolean hasOverwrittenName(Trial key) {
        return key.nameLength > 0
                && likeness(key) == Likeness.IMPLAUSIBLE
                && lengths[key.keptNameLength()]
                && initialsByType[initial(key)]
                && isPrintable(key.name[0]);
    }

    /** Whether some key has started with this byte, as its type or its expiry's opcode. */
    public boolean isKnownFirstByte(byte first) {
        return firstBytes[first & 0xFF];
    }

    public Likeness likeness(Trial key) {
        if (!key.isKey() || key.nameLength == 0) {
            return Likeness.IMPLAUSIBLE;
        }
        if (isFamiliar(key)) {
            return Likeness.FAMILIAR;
        }
        boolean isKnownBinary = types[key.type.code()] && lengths[key.keptNameLength()] && hasKnownClasses(key);
        return isKnownBinary || hasTextName(key) ? Likeness.PLAUSIBLE : Likeness.IMPLAUSIBLE;
    }

    /** Whether noise would hardly give a key this name. One random string in a hundred is an integer, and so text. */
    public boolean hasDistinctiveName(Trial key) {
        Likeness likeness = likeness(key);
        return likeness == Likeness.FAMILIAR
                || (likeness == Likeness.PLAUSIBLE
                        && key.nameLength >= SHORTEST_DISTINCTIVE_NAME
                        && !key.hasIntegerName);
    }

    public boolean isFamiliar(Trial key) {
        return key.isKey()
                && key.nameLength > 0
                && initialsByType[initial(key)]
                && lengths[key.keptNameLength()]
                && pairs.containsAll(key.name, 0, key.keptNameLength());
    }

    private static int initial(Trial key) {
        return key.type.code() * CLASSES + classOf(key.name[0]);
    }

    private boolean hasKnownClasses(Trial key) {
        for (int i = 0; i < key.keptNameLength(); i++) {
            if (!classes[classOf(key.name[i])]) {
                return false;
            }
        }
        return true;
    }

    /** Whether a name is printable ASCII, perhaps with UTF-8 sequences. */
    public static boolean hasTextName(Trial trial) {
        int continuations = 0;
        for (int i = 0; i < trial.keptNameLength(); i++) {
            int b = trial.name[i] & 0xFF;
            if (continuations > 0) {
                if ((b & 0xC0) != 0x80) {
                    return false;
                }
                continuations--;
            } else if (b >= 0xC2 && b <= 0xF4) {
                continuations = b < 0xE0 ? 1 : b < 0xF0 ? 2 : 3;
            } else if (!isPrintable((byte) b)) {
                return false;
            }
        }
        return trial.nameLength > 0 && (continuations == 0 || trial.nameLength > Trial.NAME_BYTES);
    }

    /** Whether a record, even a broken one, starts with the same bytes as some key did. */
    public boolean hasFamiliarOpening(Trial trial) {
        return trial.opening >= 0 && firstBytes[trial.opening >>> 16] && openings.get(hash(trial.opening));
    }

    /** The first index from {@code from} up to {@code to} where some key's opening is, or else {@code to}. */
    int nextOpening(byte[] bytes, int from, int to) {
        int at = from;
        while (at < to && !(firstBytes[bytes[at] & 0xFF] && openings.get(hash(opening(bytes, at))))) {
            at++;
        }
        return at;
    }

    /** Three bytes that many records share: the first three, or an expiry's opcode and its highest digits. */
    static int opening(byte[] bytes, int at) {
        int first = bytes[at] & 0xFF;
        int rest = first == Opcode.EXPIRY_MILLIS ? at + OPENING_BYTES - 2 : at + 1;
        return rest + 1 < bytes.length ? first << 16 | (bytes[rest] & 0xFF) << 8 | (bytes[rest + 1] & 0xFF) : -1;
    }

    private static int hash(int opening) {
        return (opening * 0x9E3779B1) >>> (Integer.SIZE - OPENING_HASH_BITS);
    }
}
