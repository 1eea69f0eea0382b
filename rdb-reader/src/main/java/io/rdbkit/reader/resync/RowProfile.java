package io.rdbkit.reader.resync;

import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.KeyHeader;
import io.rdbkit.reader.ValueType;
import io.rdbkit.reader.decode.Elements;
import io.rdbkit.reader.decode.RdbString;
import java.io.IOException;

/** What one collection's rows look like. Plain rows have no structure to break, so damage shows only as odd ones. */
public final class RowProfile {
    /** After this many rows of text, one that is not text is odd. */
    private static final int SAMPLE_ROWS = 8;

    /** How much of a string is compared. */
    private static final int COMPARED_BYTES = 64;

    /** About how many of the latest rows {@link #surpriseRate()} goes by. */
    private static final int RECENT_ROWS = 1024;

    /** What the members, or the values, look like. */
    private final class Strings {
        final BytePairs pairs = new BytePairs();
        boolean areText = true;
        long longest;

        void learn(RdbString string) {
            areText &= isText(string);
            longest = Math.max(longest, string.length());
            if (string.isInMemory()) {
                pairs.add(string.array(), string.offset(), comparedLength(string));
            }
        }

        boolean isPlausible(RdbString string) {
            return rowCount < SAMPLE_ROWS || (string.length() <= 4 * longest + 64 && (!areText || isText(string)));
        }

        boolean isFamiliar(RdbString string) {
            return string.isInMemory()
                    && string.length() <= longest + longest / 4 + 1
                    && pairs.containsAll(string.array(), string.offset(), comparedLength(string));
        }
    }

    private final Strings members = new Strings();
    private final Strings values = new Strings();
    private final BytePairs memberStarts = new BytePairs();
    private final boolean mayRepeat;
    private long rowCount;
    private double surpriseRate;
    private boolean hasEmptyMember;
    private boolean hasLastingRow;

    public RowProfile(ValueType type) {
        mayRepeat = type == ValueType.LIST;
    }

    /** Takes in a row that is known to be real. */
    public void learn(Elements row) throws IOException {
        boolean isFamiliar = isFamiliar(row);
        rowCount++;
        surpriseRate += ((isFamiliar ? 0 : 1) - surpriseRate) / (double) Math.min(rowCount, RECENT_ROWS);
        hasEmptyMember |= row.member().length() == 0;
        hasLastingRow |= row.expiresAtMillis() == KeyHeader.NO_EXPIRY;
        RdbString member = row.member();
        members.learn(member);
        if (member.isInMemory()) {
            memberStarts.add(member.array(), member.offset(), (int) Math.min(member.length(), 2));
        }
        if (row.hasValue()) {
            values.learn(row.value());
        }
    }

    /** Whether enough rows were learnt for an odd one to show. */
    public boolean hasSample() {
        return rowCount >= SAMPLE_ROWS;
    }

    /** Whether a row could be real: not binary among text, nor far longer than all before it, nor a zero byte. */
    public boolean isPlausible(Elements row) {
        return (row.member().length() > 0 || (mayRepeat && (hasEmptyMember || !hasSample())))
                && members.isPlausible(row.member())
                && (!row.hasValue() || values.isPlausible(row.value()));
    }

    /** Whether a row has nothing that those before it did not have. */
    public boolean isFamiliar(Elements row) throws IOException {
        return (hasLastingRow || row.expiresAtMillis() != KeyHeader.NO_EXPIRY)
                && members.isFamiliar(row.member())
                && (!row.hasValue() || values.isFamiliar(row.value()));
    }

    /** Whether some member has started with the same two bytes as a name. */
    public boolean hasMemberStartingLike(Bytes name) {
        return memberStarts.containsAll(name.toByteArray(), 0, Math.min(name.length(), 2));
    }

    /** The chance that the next real row is not familiar. */
    public double surpriseRate() {
        return Math.max(surpriseRate, 1.0 / (double) (rowCount + 1));
    }

    /** Whether a string has only ASCII characters, and no control character. One in a temporary file counts as text. */
    public static boolean isText(RdbString string) {
        for (int i = 0; string.isInMemory() && i < string.length(); i++) {
            if (string.array()[string.offset() + i] < ' ') {
                return false;
            }
        }
        return true;
    }

    private static int comparedLength(RdbString string) {
        return (int) Math.min(string.length(), COMPARED_BYTES);
    }
}
