package io.rdbkit.inspector.survey.info;

import io.rdbkit.converter.Remark;
import io.rdbkit.converter.report.Losses;
import io.rdbkit.converter.target.Feature;
import io.rdbkit.reader.decode.StoredType;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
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

    private static final class Sighting {
        long count;
        long firstOffset = Long.MAX_VALUE;
    }

    final Set<StoredType> types = EnumSet.noneOf(StoredType.class);
    /** The features that a server needs in order to read the records at all. */
    final Set<Feature> needs = EnumSet.noneOf(Feature.class);

    final Set<Obstacle> obstacles = EnumSet.noneOf(Obstacle.class);
    /** The data of each kind that some target cannot hold. */
    final Losses atRisk = new Losses();

    private final Map<Finding, Sighting> findings = new EnumMap<>(Finding.class);

    void add(Finding finding, long count, long offset) {
        if (count > 0) {
            Sighting sighting = findings.computeIfAbsent(finding, unused -> new Sighting());
            sighting.count += count;
            sighting.firstOffset = Math.min(sighting.firstOffset, offset);
        }
    }

    void addIf(boolean isFound, Finding finding, long offset) {
        add(finding, isFound ? 1 : 0, offset);
    }

    boolean has(Finding finding) {
        return findings.containsKey(finding);
    }

    /** Adds these to the traits of earlier records, and starts counting afresh. */
    void moveTo(Traits total) {
        total.types.addAll(types);
        total.needs.addAll(needs);
        total.obstacles.addAll(obstacles);
        atRisk.moveTo(total.atRisk);
        findings.forEach((finding, sighting) -> total.add(finding, sighting.count, sighting.firstOffset));
        findings.clear();
    }

    List<Remark> remarks() {
        List<Remark> remarks = new ArrayList<>();
        findings.forEach((finding, sighting) -> remarks.add(finding.toRemark(sighting.count, sighting.firstOffset)));
        return List.copyOf(remarks);
    }
}
