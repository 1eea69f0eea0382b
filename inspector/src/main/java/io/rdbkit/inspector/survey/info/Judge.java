package io.rdbkit.inspector.survey.info;

import io.rdbkit.converter.Loss;
import io.rdbkit.converter.LossKind;
import io.rdbkit.converter.Target;
import io.rdbkit.converter.rewrite.Modules;
import io.rdbkit.converter.target.Abilities;
import io.rdbkit.converter.target.Feature;
import io.rdbkit.inspector.ServerFit;
import io.rdbkit.inspector.SnapshotInfo;
import io.rdbkit.inspector.survey.tally.TotalsJson;
import io.rdbkit.reader.Dialect;
import io.rdbkit.reader.decode.FileHeader;
import io.rdbkit.reader.decode.RecordDecoder;
import io.rdbkit.reader.decode.StoredType;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Decides what one server makes of a snapshot, from the traits of the whole file. */
final class Judge {
    /** Data of each of these kinds is inside data of the other, and is not lost a second time. */
    private static final Map<LossKind, LossKind> PART_OF = Map.of(
            LossKind.VALKEY_FUNCTIONS, LossKind.FUNCTIONS,
            LossKind.DISTANT_FIELD_EXPIRIES, LossKind.FIELD_EXPIRIES,
            LossKind.STREAM_IDEMPOTENCY, LossKind.STREAMS,
            LossKind.RELEASED_ENTRIES, LossKind.STREAMS);

    private static final int LAST_VERSION_BEFORE_FORK = 11;

    private record Fit(
            @Override Target server,
            @Override Verdict verdict,
            @Override List<String> reasons,
            @Override List<Loss> losses)
            implements ServerFit {}

    private final RecordDecoder file;
    private final Traits traits;
    private final Inventory inventory;
    private final Target server;
    private final Abilities abilities;
    private final List<Loss> losses = new ArrayList<>();
    private final List<String> refusals = new ArrayList<>();
    private final List<String> conditions = new ArrayList<>();

    Judge(RecordDecoder file, Traits traits, Inventory inventory, Target server) {
        this.file = file;
        this.traits = traits;
        this.inventory = inventory;
        this.server = server;
        abilities = new Abilities(server);
    }

    ServerFit decide() {
        for (Loss loss : traits.atRisk.toList(Set.of())) {
            LossKind whole = PART_OF.get(loss.kind());
            if (!abilities.holds(loss.kind()) && (whole == null || abilities.holds(whole))) {
                losses.add(loss);
            }
        }
        if (readsHeader()) {
            judgeRecords();
            judgeContents();
            judgeBackLengths();
            judgeSurroundings();
        } else {
            refusals.add("refuses the header " + FileHeader.magic(file.rdbVersion()));
        }
        ServerFit.Verdict verdict = !refusals.isEmpty()
                ? ServerFit.Verdict.NO
                : conditions.isEmpty() ? ServerFit.Verdict.YES : ServerFit.Verdict.MAYBE;
        return new Fit(server, verdict, List.copyOf(refusals.isEmpty() ? conditions : refusals), List.copyOf(losses));
    }

    private boolean readsHeader() {
        boolean isLaterRedis =
                file.rdbVersion() > LAST_VERSION_BEFORE_FORK && file.rdbVersion() < FileHeader.OLDEST_VALKEY_VERSION;
        return file.rdbVersion() <= server.rdbVersion() && !(isLaterRedis && server.dialect() == Dialect.VALKEY);
    }

    private void judgeRecords() {
        for (StoredType type : traits.types) {
            if (!abilities.loads(type)) {
                refusals.add(
                        "does not know type " + type.code() + " (" + type.type().label() + ")");
            }
        }
        for (Feature feature : traits.needs) {
            refuseIf(
                    !abilities.has(feature),
                    "does not know " + TotalsJson.label(feature).replace('-', ' '));
        }
        refuseIf(traits.obstacles.contains(Traits.Obstacle.VENDOR_RECORDS), "does not know another vendor's records");
        refuseIf(
                traits.obstacles.contains(Traits.Obstacle.PRERELEASE_FUNCTIONS) && server.isAtLeast(7, 2),
                "refuses the functions of Redis 7.0's release candidates");
    }

    private void judgeContents() {
        refuseIf(
                traits.has(Finding.DEAD_STREAM_NODES) && abilities.has(Feature.LIVE_STREAM_NODES_ONLY),
                "refuses stream nodes with only deleted entries");
        if (loses(LossKind.VALKEY_FUNCTIONS)) {
            refuseIf(
                    traits.obstacles.contains(Traits.Obstacle.VALKEY_REGISTRATION),
                    "cannot run Valkey's function code");
            conditions.add("fails on Valkey's function code, as it loads or when that is called");
        }
        warnIf(
                !inventory.neededModules.isEmpty(),
                "needs the modules for " + String.join(", ", inventory.neededModules));
        for (SnapshotInfo.ModuleData module : inventory.modules()) {
            warnIf(
                    module.name().equals(Modules.TEXT_JSON.name())
                            && module.version() > Modules.TEXT_JSON.version()
                            && !abilities.has(Feature.BINARY_JSON),
                    "its JSON module is probably too old for version " + module.version());
        }
        warnIf(traits.obstacles.contains(Traits.Obstacle.HIGH_DATABASES), "needs `databases` above 16");
        warnIf(traits.needs.contains(Feature.SLOT_IMPORTS), "crashes on slot imports without `cluster-enabled yes`");
        warnIf(
                file.dialect() == Dialect.KEYDB
                        && server.dialect() != Dialect.KEYDB
                        && traits.atRisk.toList(Set.of()).stream()
                                .map(Loss::kind)
                                .anyMatch(Judge::isElementExpiry),
                "drops KeyDB's expiries of fields and members");
        warnIf(traits.has(Finding.EMPTY_COLLECTIONS) && !server.isAtLeast(6, 2), "may crash on empty collections");
    }

    private static boolean isElementExpiry(LossKind kind) {
        return kind == LossKind.FIELD_EXPIRIES || kind == LossKind.MEMBER_EXPIRIES;
    }

    private void judgeBackLengths() {
        if (abilities.has(Feature.NARROW_BACK_LENGTHS)) {
            refuseIf(traits.has(Finding.WIDE_BACK_LENGTH), "misreads a listpack's back length");
            return;
        }
        // A later patch of an older release may have taken the fix.
        refuseIf(traits.has(Finding.NARROW_BACK_LENGTH), "misreads a listpack's back length, if built before May 2026");
        warnIf(traits.has(Finding.WIDE_BACK_LENGTH), "reads a listpack's back length only if built before May 2026");
    }

    private void judgeSurroundings() {
        List<String> wrappers = new ArrayList<>(file.wrappers());
        if (wrappers.remove("append-only folder")) {
            conditions.add("needs `appendonly yes`");
        } else {
            warnIf(traits.has(Finding.LATER_COMMANDS), "skips the later commands without `appendonly yes`");
        }
        boolean opensWrapper =
                wrappers.indexOf("vcs") == 0 && server.dialect() == Dialect.VALKEY && server.isAtLeast(9, 2);
        warnIf(!wrappers.isEmpty() && !opensWrapper, "needs the file unpacked (" + String.join(", ", wrappers) + ")");
    }

    private boolean loses(LossKind kind) {
        return losses.stream().anyMatch(loss -> loss.kind() == kind);
    }

    private void refuseIf(boolean applies, String reason) {
        if (applies) {
            refusals.add(reason);
        }
    }

    private void warnIf(boolean applies, String condition) {
        if (applies) {
            conditions.add(condition);
        }
    }
}
