package io.rdbkit.converter.target;

import io.rdbkit.reader.ModuleType;

/** The JSON module that Redis and Valkey bundle, whose older releases cannot read the values of its newer ones. */
public final class JsonModule {
    /** Its type, in the last version in which a value is one string of JSON text. */
    public static final ModuleType TEXT = ModuleType.of("ReJSON-RL", 3);

    private JsonModule() {}

    /** Whether a module's data is this module's, in a version that the target's release of it does not read. */
    public static boolean isTooNew(String moduleName, int version, Abilities target) {
        return moduleName.equals(TEXT.name()) && version > TEXT.version() && !target.has(Feature.BINARY_JSON);
    }
}
