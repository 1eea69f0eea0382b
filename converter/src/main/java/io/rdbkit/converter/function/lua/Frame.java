package io.rdbkit.converter.function.lua;

import io.rdbkit.converter.function.lua.LuaExpression.Variable;
import java.util.List;

/** The variables of one call. */
final class Frame {
    /** A variable, which closures may share. */
    static final class Cell {
        Object value;

        Cell(Object value) {
            this.value = value;
        }
    }

    /** What {@code arg} holds: a table or nil, depending on the rest of its function. */
    private static final Object OLD_VARARGS = new Object();

    final List<Object> varargs;
    List<Object> results = List.of();

    private final Cell[] locals;
    private final List<Cell> captures;

    Frame(LuaExpression.Function function, List<Cell> captures, List<Object> arguments) {
        this.captures = captures;
        locals = new Cell[function.slotCount() + 1];
        int namedCount = function.parameterCount();
        declare(0, namedCount, arguments);
        varargs = arguments.subList(Math.min(namedCount, arguments.size()), arguments.size());
        if (function.hasVarargs()) {
            declare(namedCount, OLD_VARARGS);
        }
    }

    void declare(int firstSlot, int count, List<Object> values) {
        for (int i = 0; i < count; i++) {
            declare(firstSlot + i, Values.at(values, i));
        }
    }

    Cell declare(int slot, Object value) {
        locals[slot] = new Cell(value);
        return locals[slot];
    }

    Cell cell(Variable variable) {
        return variable.isCaptured() ? captures.get(variable.index()) : locals[variable.index()];
    }

    Object read(Variable variable) throws Halt {
        Object value = cell(variable).value;
        if (OLD_VARARGS.equals(value)) {
            throw Halt.doubt("it reads the implicit table \"arg\"");
        }
        return value;
    }
}
