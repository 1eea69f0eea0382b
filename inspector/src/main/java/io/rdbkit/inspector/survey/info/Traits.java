package io.rdbkit.inspector.survey.info;

import io.rdbkit.converter.report.LossRules;
import io.rdbkit.converter.report.Losses;
import io.rdbkit.converter.report.Remarks;
import io.rdbkit.converter.target.Feature;
import io.rdbkit.reader.decode.StoredType;
import java.util.EnumSet;
import java.util.Set;

/** What some records have that not every server takes, or that none writes. Not thread-safe. */
final class Traits {
    /** Records that keep a server from loading the file, beyond those that go with a {@link Feature}. */
    enum Obstacle {
        VENDOR_RECORDS,
        PRERELEASE_FUNCTIONS,
        /** A library that Redis cannot even register, as opposed to one whose functions fail when called. */
        VALKEY_REGISTRATION,
        HIGH_DATABASES
    }

    final Set<StoredType> types = EnumSet.noneOf(StoredType.class);
    /** The features that a server needs in order to read the records at all. */
    final Set<Feature> needs = EnumSet.noneOf(Feature.class);

    final Set<Obstacle> obstacles = EnumSet.noneOf(Obstacle.class);
    /** The data of each kind that some target cannot hold. */
    final Losses atRisk = new Losses();

    final LossRules rules = new LossRules(atRisk);

    final Remarks<InfoNote> notes = new Remarks<>();

    void addIf(boolean isFound, InfoNote note, long offset) {
        notes.add(note, isFound ? 1 : 0, offset);
    }

    boolean has(InfoNote note) {
        return notes.count(note) > 0;
    }

    /** Adds these to the traits of earlier records, and starts counting afresh. */
    void moveTo(Traits total) {
        total.types.addAll(types);
        total.needs.addAll(needs);
        total.obstacles.addAll(obstacles);
        atRisk.moveTo(total.atRisk);
        total.notes.addAll(notes);
        notes.clear();
    }
}
