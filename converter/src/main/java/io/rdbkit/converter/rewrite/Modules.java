package io.rdbkit.converter.rewrite;

import io.rdbkit.converter.report.Note;
import io.rdbkit.converter.report.Tally;
import io.rdbkit.converter.target.JsonModule;
import io.rdbkit.reader.ModuleType;

/** Warns of what a server will need in order to load a module's data. */
final class Modules {
    private final Plan plan;
    private final Tally tally;

    Modules(Plan plan, Tally tally) {
        this.plan = plan;
        this.tally = tally;
    }

    void noteWritten(ModuleType module) {
        tally.note(Note.MODULE_DATA, module.name());
        if (JsonModule.isTooNew(module.name(), module.version(), plan.abilities)) {
            tally.note(Note.MODULE_VERSION, module.toString());
        }
    }
}
