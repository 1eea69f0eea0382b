package io.rdbkit.inspector.damage.salvage;

import io.rdbkit.reader.decode.Elements;
import io.rdbkit.reader.resync.Resynchroniser;
import io.rdbkit.reader.resync.RowProbe;
import io.rdbkit.reader.resync.RowProfile;
import io.rdbkit.reader.resync.Trial;
import java.io.IOException;
import java.util.stream.Stream;

/** The worst that a walk over a framed collection's rows shows. */
enum RowFlaws {
    NONE,
    /** Some row is unlike those before it. Noise gives such rows, and so do some applications. */
    ODD_ROWS,
    /** Some rows are nothing but zeros. */
    ZEROS;

    /** A length of noise that leads out of its hole has two bytes, and so is at least this. */
    private static final int SHORTEST_FALSE_LENGTH = 64;

    static RowFlaws of(Trial key, Resynchroniser search) throws IOException {
        RowProbe rows = search.rows(key.type());
        RowProfile profile = new RowProfile(key.type().type());
        boolean isKeyLike = RowProbe.hasKeyLikeRows(key.type());
        boolean hasOddRow = rows.readCount(key) < 0;
        for (long at = rows.end(); at < key.end(); at = rows.end()) {
            if (!rows.read(at)) {
                // A very long row does not read either, and hides the rest.
                return rows.isZeros(at) || search.holes().hasZeros(at, key.end()) ? ZEROS : ODD_ROWS;
            }
            boolean isUnlike = !profile.hasSample() || !profile.isPlausible(rows.row());
            hasOddRow |= isKeyLike ? isUnlike && mayBeNoise(rows.row()) : !profile.isPlausible(rows.row());
            profile.learn(rows.row());
        }
        // With too few rows to compare, none can be called ordinary.
        return hasOddRow || !(isKeyLike || profile.hasSample()) ? ODD_ROWS : NONE;
    }

    /** Key-like rows always pass for swallowed keys, so among them only a long binary string counts as odd. */
    private static boolean mayBeNoise(Elements row) {
        return Stream.of(row.member(), row.value())
                .anyMatch(string -> string.length() >= SHORTEST_FALSE_LENGTH && !RowProfile.isText(string));
    }
}
