package io.rdbkit.converter.rewrite;

import io.rdbkit.converter.edit.DroppedModules;
import io.rdbkit.converter.report.Note;
import io.rdbkit.converter.report.Tally;
import io.rdbkit.converter.target.Feature;
import io.rdbkit.reader.ModuleType;

/** Warns of what a server will need in order to load a module's data. */
public final class Modules {
    /** The type of RedisJSON's values. Up to version 3, a value is one string of JSON text. */
    public static final ModuleType TEXT_JSON = ModuleType.of(DroppedModules.JSON_TYPE, 3);

    private final Plan plan;
    private final Tally tally;

    Modules(Plan plan, Tally tally) {
        this.plan = plan;
        this.tally = tally;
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
