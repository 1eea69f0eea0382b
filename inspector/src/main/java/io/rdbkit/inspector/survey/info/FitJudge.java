package io.rdbkit.inspector.survey.info;

import io.rdbkit.converter.Loss;
import io.rdbkit.converter.LossKind;
import io.rdbkit.converter.Target;
import io.rdbkit.converter.report.Labels;
import io.rdbkit.converter.target.Abilities;
import io.rdbkit.converter.target.Feature;
import io.rdbkit.converter.target.JsonModule;
import io.rdbkit.inspector.ServerFit;
import io.rdbkit.inspector.SnapshotInfo;
import io.rdbkit.reader.Dialect;
import io.rdbkit.reader.ValueType;
import io.rdbkit.reader.decode.FileHeader;
import io.rdbkit.reader.decode.RecordDecoder;
import io.rdbkit.reader.decode.StoredType;
import io.rdbkit.reader.source.SnapshotStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** Decides what one server makes of a snapshot, from the traits of the whole file. */
final class FitJudge {

    private static final int LAST_VERSION_BEFORE_FORK = 11;

    private record Fit(
            @Override Target server,
            @Override Verdict verdict,
            @Override List<String> reasons,
            @Override List<Loss> losses,
            @Override List<String> conversionNeeds)
            implements ServerFit {}

    private final RecordDecoder file;
    private final Traits traits;
    private final Inventory inventory;
    private final LogSurvey log;
    private final Target server;
    private final Abilities abilities;
    private final List<Loss> losses = new ArrayList<>();
    private final List<String> refusals = new ArrayList<>();
    private final List<String> conditions = new ArrayList<>();

    FitJudge(RecordDecoder file, Traits traits, Inventory inventory, LogSurvey log, Target server) {
        this.log = log;
        this.file = file;
        this.traits = traits;
        this.inventory = inventory;
        this.server = server;
        abilities = new Abilities(server);
    }

    ServerFit decide() {
        for (Loss loss : traits.atRisk.toList(Set.of())) {
            if (abilities.loses(loss.kind())) {
                losses.add(loss);
            }
        }
        if (readsHeader()) {
            judgeRecords();
            judgeContents();
            judgeBackLengths();
            judgeSurroundings();
            log.judge(server, refusals, conditions);
        } else {
            refusals.add("refuses the header " + FileHeader.magic(file.rdbVersion()));
        }
        ServerFit.Verdict verdict = !refusals.isEmpty()
                ? ServerFit.Verdict.NO
                : conditions.isEmpty() ? ServerFit.Verdict.YES : ServerFit.Verdict.MAYBE;
        return new Fit(
                server,
                verdict,
                List.copyOf(refusals.isEmpty() ? conditions : refusals),
                List.copyOf(losses),
                conversionNeeds());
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
                    "does not know " + Labels.of(feature).replace('-', ' '));
        }
        refuseIf(traits.obstacles.contains(Traits.Obstacle.VENDOR_RECORDS), "does not know another vendor's records");
        refuseIf(
                traits.obstacles.contains(Traits.Obstacle.PRERELEASE_FUNCTIONS) && server.isAtLeast(7, 2),
                "refuses the functions of Redis 7.0's release candidates");
    }

    private void judgeContents() {
        Set<String> modules = inventory.modulesNeededFor(feature -> true);
        refuseIf(
                traits.has(InfoNote.DEAD_STREAM_NODES) && abilities.has(Feature.LIVE_STREAM_NODES_ONLY),
                "refuses stream nodes with only deleted entries");
        refuseIf(
                traits.has(InfoNote.WRONG_STREAM_LENGTHS) && abilities.has(Feature.LIVE_STREAM_NODES_ONLY),
                "refuses a stream's wrong length");
        if (traits.has(InfoNote.WRONG_STREAM_COUNTERS) && abilities.has(Feature.CHECKED_STREAM_COUNTERS)) {
            refuseIf(server.isAtLeast(8, 10), "refuses a stream's wrong counters");
            conditions.add("refuses a stream's wrong counters after 8.8.0");
        }
        refuseIf(
                traits.has(InfoNote.UNPORTABLE_SCRIPTS) && abilities.compilesCachedScripts(),
                "cannot compile a cached script");
        warnIf(traits.has(InfoNote.UNSORTED_TEMPLATES), "may refuse a hash template that is out of order");
        if (loses(LossKind.VALKEY_FUNCTIONS)) {
            refuseIf(
                    traits.obstacles.contains(Traits.Obstacle.VALKEY_REGISTRATION),
                    "cannot run Valkey's function code");
            conditions.add("fails on Valkey's function code, as it loads or when that is called");
        }
        warnIf(!modules.isEmpty(), "needs the modules for " + String.join(", ", modules));
        newerJsonVersions()
                .forEach(version -> conditions.add("its JSON module is probably too old for version " + version));
        warnIf(traits.obstacles.contains(Traits.Obstacle.HIGH_DATABASES), "needs `databases` above 16");
        warnIf(traits.needs.contains(Feature.SLOT_IMPORTS), "crashes on slot imports without `cluster-enabled yes`");
        warnIf(
                file.dialect() == Dialect.KEYDB
                        && server.dialect() != Dialect.KEYDB
                        && (traits.atRisk.has(LossKind.FIELD_EXPIRIES) || traits.atRisk.has(LossKind.MEMBER_EXPIRIES)),
                "drops KeyDB's expiries of fields and members");
        warnIf(traits.has(InfoNote.EMPTY_COLLECTIONS) && !server.isAtLeast(6, 2), "may crash on empty collections");
    }

    /** What the server must have, beyond its defaults, in order to load what a conversion keeps. */
    private List<String> conversionNeeds() {
        List<String> needs = new ArrayList<>();
        Set<String> modules = inventory.modulesNeededFor(abilities::has);
        if (traits.types.stream().anyMatch(type -> type.type() == ValueType.JSON)
                && abilities.has(Feature.MODULE_VALUES)) {
            modules.add(JsonModule.TEXT.name());
        }
        if (!modules.isEmpty()) {
            needs.add("the modules for " + String.join(", ", modules));
            newerJsonVersions().forEach(version -> needs.add("a JSON module that reads version " + version));
        }
        if (traits.obstacles.contains(Traits.Obstacle.HIGH_DATABASES)) {
            needs.add("`databases` above 16");
        }
        if (traits.needs.contains(Feature.SLOT_IMPORTS) && abilities.has(Feature.SLOT_IMPORTS)) {
            needs.add("`cluster-enabled yes`");
        }
        return List.copyOf(needs);
    }

    /** The versions of JSON values in the file that the server's own module does not read. */
    private List<Integer> newerJsonVersions() {
        return inventory.modules().stream()
                .filter(module -> JsonModule.isTooNew(module.name(), module.version(), abilities))
                .map(SnapshotInfo.ModuleData::version)
                .toList();
    }

    private void judgeBackLengths() {
        if (abilities.has(Feature.NARROW_BACK_LENGTHS)) {
            refuseIf(traits.has(InfoNote.WIDE_BACK_LENGTH), "misreads a listpack's back length");
            return;
        }
        // A later patch of an older release may have taken the fix.
        refuseIf(
                traits.has(InfoNote.NARROW_BACK_LENGTH),
                "misreads a listpack's back length, unless a patch has mended that");
        warnIf(traits.has(InfoNote.WIDE_BACK_LENGTH), "misreads a listpack's back length if a patch has changed that");
    }

    private void judgeSurroundings() {
        List<String> wrappers = new ArrayList<>(file.wrappers());
        if (wrappers.remove(SnapshotStream.FOLDER) || !file.hasSnapshot()) {
            conditions.add("needs `appendonly yes`");
        } else {
            warnIf(traits.has(InfoNote.LATER_COMMANDS), "skips the later commands without `appendonly yes`");
        }
        boolean opensWrapper = wrappers.indexOf(RecordDecoder.VALKEY_COMPRESSION) == 0
                && server.dialect() == Dialect.VALKEY
                && server.isAtLeast(9, 2);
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
