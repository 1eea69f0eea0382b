package io.rdbkit.converter.edit;

import io.rdbkit.converter.ConvertOptions;
import io.rdbkit.converter.report.Note;
import io.rdbkit.converter.report.Tally;
import io.rdbkit.converter.target.JsonModule;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.ValueType;
import io.rdbkit.reader.decode.KeyPrefix;
import io.rdbkit.reader.decode.RecordDecoder;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Leaves out the data of the modules that the options name. */
public final class DroppedModules {
    private final ConvertOptions options;
    private final Tally tally;

    DroppedModules(ConvertOptions options, Tally tally) {
        this.options = options;
        this.tally = tally;
    }

    /** Whether a list of module types takes in this one. */
    public static boolean includes(Set<String> types, String type) {
        return types.contains(type) || types.contains(ConvertOptions.ALL_MODULES);
    }

    /** The module type of the current key's value, if it has one. Dragonfly's JSON counts as the JSON module's. */
    public static @Nullable String typeOf(RecordDecoder key) {
        return key.type() == ValueType.MODULE
                ? key.module().name()
                : key.type() == ValueType.JSON ? JsonModule.TEXT.name() : null;
    }

    boolean dropsKey(RecordDecoder key) {
        String type = typeOf(key);
        return type != null && drops(options.droppedModules(), type);
    }

    void dropMetadata(KeyPrefix prefix) {
        if (!prefix.metadata().isEmpty()) {
            prefix.metadata().removeIf(metadata -> drops(options.droppedModules(), metadata.name()));
        }
    }

    boolean dropsAux(RecordDecoder record) {
        String type = record.module().name();
        return drops(options.droppedModules(), type) || drops(options.droppedModuleAux(), type);
    }

    private boolean drops(Set<String> types, String type) {
        boolean drops = includes(types, type);
        if (drops) {
            tally.note(Note.DROPPED_MODULES, type);
        }
        return drops;
    }

    static void noteUnused(ConvertOptions options, Tally tally) {
        Set<String> types = new HashSet<>(options.droppedModules());
        types.addAll(options.droppedModuleAux());
        types.remove(ConvertOptions.ALL_MODULES);
        types.removeAll(tally.names(Note.DROPPED_MODULES));
        for (String type : types) {
            tally.note(Note.MODULE_NOT_FOUND, Bytes.of(type).toString());
        }
    }
}
