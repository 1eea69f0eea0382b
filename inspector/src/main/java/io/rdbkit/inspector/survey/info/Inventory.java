package io.rdbkit.inspector.survey.info;

import io.rdbkit.converter.target.Feature;
import io.rdbkit.inspector.SnapshotInfo;
import io.rdbkit.reader.ByteView;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.decode.FileHeader;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Lists the aux fields, modules and function libraries of a snapshot, taking them in the file's order. */
final class Inventory {
    private static final int MAX_LISTED = 100;
    private static final int MAX_SHOWN_BYTES = 256;

    /** What Redis, Valkey, KeyDB and Dragonfly write once, besides the fields that describe the file. */
    private static final Set<String> SINGLE_AUX = Set.of("repl-masters", "cluster-asm-task", "table-mem");

    private static final Set<String> REPEATING_AUX = Set.of("lua", "slot-info", "search-index");

    record Aux(
            @Override Bytes name,
            @Override Bytes value,
            @Override long valueLength) implements SnapshotInfo.AuxField {}

    record Module(
            @Override String name,
            @Override int version,
            @Override long keyCount,
            @Override long auxCount) implements SnapshotInfo.ModuleData {
        Module plus(Module more) {
            return new Module(name, version, keyCount + more.keyCount, auxCount + more.auxCount);
        }
    }

    final List<SnapshotInfo.AuxField> auxFields = new ArrayList<>();
    final List<Bytes> libraries = new ArrayList<>();

    /** The modules that a server must have, as far as they are listed, by the feature that holds their data. */
    private final Map<Feature, Set<String>> neededModules = new EnumMap<>(Feature.class);

    private final Map<String, Module> modules = new TreeMap<>();
    private final Map<String, Bytes> knownAux = new HashMap<>();
    private final Traits traits;

    Inventory(Traits traits) {
        this.traits = traits;
    }

    static Bytes cut(ByteView name) {
        return Bytes.of(name.array(), name.offset(), (int) Math.min(name.length(), MAX_SHOWN_BYTES));
    }

    void addAux(Aux field, long offset) {
        String name = field.name().toString();
        if (FileHeader.DESCRIPTIVE_AUX.contains(name) || SINGLE_AUX.contains(name)) {
            traits.addIf(knownAux.putIfAbsent(name, field.value()) != null, InfoNote.REPEATED_AUX, offset);
        } else {
            traits.addIf(!REPEATING_AUX.contains(name), InfoNote.UNKNOWN_AUX, offset);
        }
        if (auxFields.size() < MAX_LISTED) {
            auxFields.add(field);
        }
    }

    /** The first value of a field that servers write once. */
    Optional<Bytes> aux(String name) {
        return Optional.ofNullable(knownAux.get(name));
    }

    void addLibrary(Bytes name) {
        if (libraries.size() < MAX_LISTED) {
            libraries.add(name);
        }
    }

    /** Lists a module. It is needed for data in that feature, or not at all if that is null. */
    void addModule(Module module, @Nullable Feature neededFor) {
        String id = module.name() + " " + module.version();
        if (modules.size() < MAX_LISTED || modules.containsKey(id)) {
            modules.merge(id, module, Module::plus);
            if (neededFor != null) {
                neededModules
                        .computeIfAbsent(neededFor, unused -> new TreeSet<>())
                        .add(module.name());
            }
        }
    }

    List<SnapshotInfo.ModuleData> modules() {
        return List.copyOf(modules.values());
    }

    Set<String> modulesNeededFor(Predicate<Feature> isKept) {
        Set<String> names = new TreeSet<>();
        neededModules.forEach((feature, needed) -> names.addAll(isKept.test(feature) ? needed : Set.of()));
        return names;
    }
}
