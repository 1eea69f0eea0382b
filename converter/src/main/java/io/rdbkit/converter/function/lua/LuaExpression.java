package io.rdbkit.converter.function.lua;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** Lua's expressions, with each name resolved. */
sealed interface LuaExpression {
    /** What can be assigned to. */
    sealed interface Place extends LuaExpression {}

    /** What gives any number of values at the end of a list. */
    sealed interface Many extends LuaExpression {}

    record Constant(Object value) implements LuaExpression {}

    /** One of the function's own locals, or one that it has captured. */
    record Variable(int index, boolean isCaptured) implements Place {}

    record Global(String name) implements Place {}

    record Index(LuaExpression table, LuaExpression key) implements Place {}

    record Varargs() implements Many {}

    record Call(LuaExpression callee, @Nullable String method, List<LuaExpression> arguments) implements Many {}

    record Parenthesised(LuaExpression inner) implements LuaExpression {}

    record Unary(String operator, LuaExpression operand) implements LuaExpression {}

    record Binary(String operator, LuaExpression left, LuaExpression right) implements LuaExpression {}

    /** A field with no key takes the next position. */
    record Field(@Nullable LuaExpression key, LuaExpression value) {}

    record Constructor(List<Field> fields) implements LuaExpression {}

    /** Its captures are variables of the function around it. */
    record Function(int parameterCount, boolean hasVarargs, int slotCount, List<Variable> captures, Statement body)
            implements LuaExpression {}
}
