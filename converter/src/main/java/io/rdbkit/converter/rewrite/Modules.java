package io.rdbkit.converter.rewrite;

import io.rdbkit.converter.ConvertOptions;
import io.rdbkit.converter.edit.DroppedModules;
import io.rdbkit.converter.report.Note;
import io.rdbkit.converter.report.Tally;
import io.rdbkit.converter.target.Feature;
import io.rdbkit.reader.ModuleType;
import java.util.Set;

/** Decides whether a module's data is kept, and warns of what it will need. */
public final class Modules {
    /** The type of RedisJSON's values. Up to version 3, a value is one string of JSON text. */
    public static final ModuleType TEXT_JSON = ModuleType.of(DroppedModules.JSON_TYPE, 3);

    private final Plan plan;
    private final Tally tally;

    Modules(Plan plan, Tally tally) {
        this.plan = plan;
        this.tally = tally;
    }

    /** Whether the options ask for this module type to be left out. */
    public static boolean isDropped(String name, ConvertOptions options) {
        Set<String> dropped = options.droppedModules();
        return dropped.contains(name) || dropped.contains(ConvertOptions.ALL_MODULES);
    }

    /** Says whether the named type is left out, and counts it if so. */
    boolean drops(String name) {
        boolean drops = isDropped(name, plan.options);
        if (drops) {
            tally.note(Note.DROPPED_MODULES, name);
        }
        return drops;
    }

    void noteWritten(ModuleType module) {
        tally.note(Note.MODULE_DATA, module.name());
        if (module.name().equals(TEXT_JSON.name())
                && module.version() > TEXT_JSON.version()
                && !plan.abilities.has(Feature.BINARY_JSON)) {
            tally.note(Note.MODULE_VERSION, module.toString());
        }
    }
}
