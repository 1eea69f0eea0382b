package io.rdbkit.converter.function.lua;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;

/** A Lua table. None has a metatable, since a library cannot set one while it loads. */
public final class LuaTable {
    static final int EMPTY_BYTES = 400;
    private static final int ENTRY_BYTES = 112;

    private final Budget budget;

    // Kept apart because a map withstands colliding keys only if they are of one class.
    private final Map<Object, Object> named = new LinkedHashMap<>();
    private final Map<Object, Object> numbered = new HashMap<>();
    private final Map<Object, Object> others = new HashMap<>();

    private long positionCount;

    /** No position above this one has a value. */
    private long lastPosition;

    public LuaTable(Budget budget) {
        this.budget = budget;
    }

    static LuaTable of(Object value) throws Halt {
        if (value instanceof LuaTable table) {
            return table;
        }
        throw Values.misuse(value, "a table");
    }

    Object get(Object key) throws Halt {
        budget.read(key);
        return mapFor(key).getOrDefault(normalised(key), Values.NIL);
    }

    void set(Object key, Object value) throws Halt {
        if (Values.isNil(key) || key.equals(Double.NaN)) {
            throw Halt.refusal("nil or NaN is used as a key");
        }
        boolean wasSet = !Values.isNil(get(key));
        boolean isSet = !Values.isNil(value);
        if (isSet) {
            budget.allocate(wasSet ? 0 : ENTRY_BYTES);
            mapFor(key).put(normalised(key), value);
        } else {
            mapFor(key).remove(normalised(key));
        }
        if (isSet != wasSet && key instanceof Double number && number > 0 && Values.isInteger(number)) {
            long position = number.longValue();
            positionCount += isSet ? 1 : -1;
            lastPosition = !isSet && position == lastPosition ? position - 1 : Math.max(lastPosition, position);
        }
    }

    private Map<Object, Object> mapFor(Object key) {
        return key instanceof String ? named : key instanceof Double ? numbered : others;
    }

    private static Object normalised(Object key) {
        return key.equals(-0.0) ? (Object) 0.0 : key;
    }

    long length() throws Halt {
        if (positionCount != lastPosition) {
            throw Halt.doubt("it takes the length of a table with gaps");
        }
        return positionCount;
    }

    /** The entries whose keys are strings. */
    Map<Object, Object> named() {
        return named;
    }

    boolean hasOnlyNames() {
        return numbered.isEmpty() && others.isEmpty();
    }
}
