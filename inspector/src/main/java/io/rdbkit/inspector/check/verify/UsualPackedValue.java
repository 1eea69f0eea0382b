package io.rdbkit.inspector.check.verify;

import static io.rdbkit.encodings.internal.EntryRows.INTEGER;
import static io.rdbkit.encodings.internal.EntryRows.ROW_WORDS;

import io.rdbkit.encodings.internal.Decimal;
import io.rdbkit.encodings.internal.Endian;
import io.rdbkit.encodings.internal.EntryRows;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.ValueType;
import io.rdbkit.reader.decode.Layout;
import io.rdbkit.reader.decode.PackedNode;
import io.rdbkit.reader.decode.Scores;
import io.rdbkit.reader.decode.StoredType;

/**
 * Passes most packed sets, hashes and sorted sets by their {@link EntryRows}, in a fraction of the time of a walk. It
 * refuses nothing: at any doubt, it leaves the value to {@link PackedCheck}.
 */
final class UsualPackedValue {
    private final MemberSieve sieve;
    private final byte[] scoreText = new byte[EntryRows.MAX_LENGTH];

    UsualPackedValue(MemberSieve sieve) {
        this.sieve = sieve;
    }

    /** Whether the value is sure to give no error and no warning. */
    boolean passes(PackedNode node, StoredType type) throws RdbException {
        int columnCount = type.layout().columns().size();
        EntryRows rows = type.layout().lead() == Layout.Lead.NONE && columnCount <= 2 ? node.rows() : null;
        if (rows == null || rows.count() % columnCount != 0) {
            return false;
        }
        int end = ROW_WORDS * rows.count();
        return hasDistinctMembers(rows.words(), end, ROW_WORDS * columnCount)
                && (type.type() != ValueType.SORTED_SET || hasRisingScores(rows.words(), end));
    }

    private boolean hasDistinctMembers(long[] words, int end, int step) {
        sieve.clear();
        for (int at = 0; at < end; at += step) {
            // Such text could be the same member as an integer.
            if (Decimal.mayStartInteger(words[at + 1], (int) words[at]) && words[at] != INTEGER) {
                return false;
            }
            long folded = Long.rotateLeft((words[at] + words[at + 3]) * MemberSieve.MULTIPLIER, 29) ^ words[at + 2];
            sieve.add(Long.rotateLeft(folded * MemberSieve.MULTIPLIER, 29) ^ words[at + 1]);
        }
        return !sieve.mayHaveRepeats();
    }

    /** Equal scores are a doubt too, since their members then have an order. */
    private boolean hasRisingScores(long[] words, int end) {
        double previous = Double.NEGATIVE_INFINITY;
        for (int at = ROW_WORDS; at < end; at += 2 * ROW_WORDS) {
            double score = words[at] == INTEGER ? (double) words[at + 1] : parse(words, at);
            if (!(score > previous)) {
                return false;
            }
            previous = score;
        }
        return true;
    }

    private double parse(long[] words, int at) {
        Endian.putLongLe(scoreText, 0, words[at + 1]);
        Endian.putLongLe(scoreText, 8, words[at + 2]);
        Endian.putLongLe(scoreText, 16, words[at + 3]);
        try {
            return Scores.parse(scoreText, 0, (int) words[at]);
        } catch (NumberFormatException e) {
            return Double.NaN;
        }
    }
}
