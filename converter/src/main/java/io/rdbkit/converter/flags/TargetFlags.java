package io.rdbkit.converter.flags;

import io.rdbkit.converter.ConvertOptions;
import io.rdbkit.converter.FlagValues;
import io.rdbkit.converter.Target;
import java.util.List;

/** Reads the flags that say what kind of snapshot to write, and what it may lack. */
public final class TargetFlags {
    private TargetFlags() {}

    public static ConvertOptions apply(GivenFlags given, ConvertOptions base) {
        ConvertOptions options = base;
        if (given.has(ConvertFlag.TO)) {
            options = options.withTarget(Target.parse(given.one(ConvertFlag.TO)));
        }
        if (given.has(ConvertFlag.ALLOW_LOSS)) {
            options = options.withAllowedLosses(FlagValues.lossKinds(given.all(ConvertFlag.ALLOW_LOSS)));
        }
        if (given.has(ConvertFlag.DROP_MODULE)) {
            options = options.withDroppedModules(modules(given.all(ConvertFlag.DROP_MODULE)));
        }
        if (given.has(ConvertFlag.DROP_MODULE_AUX)) {
            options = options.withDroppedModuleAux(modules(given.all(ConvertFlag.DROP_MODULE_AUX)));
        }
        if (given.has(ConvertFlag.KEEP_COMMANDS)) {
            options = options.withCommandsKept(true);
        }
        return given.has(ConvertFlag.NO_LZF) ? options.withLzf(false) : options;
    }

    private static List<String> modules(List<String> names) {
        return names.stream()
                .map(String::strip)
                .map(name -> name.equalsIgnoreCase(ConvertOptions.ALL_MODULES) ? ConvertOptions.ALL_MODULES : name)
                .toList();
    }
}
