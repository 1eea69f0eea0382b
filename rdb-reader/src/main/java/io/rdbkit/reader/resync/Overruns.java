package io.rdbkit.reader.resync;

import io.rdbkit.reader.decode.Shape;
import java.io.IOException;

/** Finds records whose damaged length happens to end at a later record, so that they swallow those in between. */
final class Overruns {
    /** How much of a record's end is searched: twice what a two-byte length can span. */
    private static final int TAIL_BYTES = 32 * 1024;

    private static final int SMALLEST_OVERRUN = 16;

    /** One familiar key says as much as this many that are only plausible. */
    private static final int FAMILIAR_WEIGHT = 3;

    /** Keys in a row that weigh this much are no accident, wherever they lead. */
    private static final int CONVINCING_WEIGHT = 6;

    private final Probe probe;
    private final Landmarks landmarks;
    private final KeyProfile profile;
    private final Window window;
    private final Trial inner = new Trial();

    Overruns(Image image, Probe probe, KeyProfile profile, Landmarks landmarks) {
        this.landmarks = landmarks;
        this.probe = probe;
        this.profile = profile;
        window = new Window(image);
    }

    /** Whether familiar keys lie inside a framed record, and lead to its end or go on beyond it. */
    boolean hidesRecords(Trial outer) throws IOException {
        long from = Math.max(outer.valueStart, outer.end - TAIL_BYTES);
        if (outer.end - outer.start < SMALLEST_OVERRUN) {
            return false;
        }
        if (!outer.isKey() || !KeyProfile.hasTextName(outer)) {
            from = Math.max(outer.start + 1, outer.end - TAIL_BYTES);
        }
        int count = (int) (outer.end - from);
        int first = window.indexOf(from, count + KeyProfile.OPENING_BYTES);
        for (int at = first; (at = profile.nextOpening(window.array(), at, first + count)) < first + count; at++) {
            if (!probe.hasWorkToSpare()) {
                return false;
            }
            if (leadsToEnd(from + at - first, outer)) {
                return true;
            }
        }
        return false;
    }

    private boolean leadsToEnd(long start, Trial outer) throws IOException {
        int weight = 0;
        long offset = start;
        for (; offset < outer.end; offset = inner.end) {
            if (!probe.readNear(offset, inner) || inner.isBlank()) {
                return endsInFurtherDamage(weight, outer);
            }
            weight += weight(inner);
            // A key without its expiry is not another key.
            if (weight == 0 || inner.valueStart == outer.valueStart) {
                return false;
            }
        }
        if (weight < FAMILIAR_WEIGHT) {
            return false;
        }
        if (offset != outer.end) {
            // The false length ends inside a record, whose rest may read as one too.
            return (probe.readNear(offset, inner) && weight(inner) > 0) || endsInFurtherDamage(weight, outer);
        }
        // The last two elements of a collection can pass for one key, if its elements are the names of keys.
        return weight >= 2 * FAMILIAR_WEIGHT
                || profile.likeness(outer) != KeyProfile.Likeness.FAMILIAR
                || outer.type.layout().shape() != Shape.ROWS;
    }

    /** A second hole may break the swallowed keys off. Only a name that may be noise is doubted for that. */
    private boolean endsInFurtherDamage(int weight, Trial outer) throws IOException {
        return weight >= CONVINCING_WEIGHT
                && inner.outcome != Trial.Outcome.END
                && outer.isKey()
                && !KeyProfile.hasTextName(outer)
                && !landmarks.holdsSnapshot(outer);
    }

    private int weight(Trial record) {
        return profile.likeness(record) == KeyProfile.Likeness.FAMILIAR
                ? FAMILIAR_WEIGHT
                : profile.hasDistinctiveName(record) ? 1 : 0;
    }
}
