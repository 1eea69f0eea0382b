package io.rdbkit.converter.function.lua;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** Lua's expressions, with each name resolved. */
sealed interface Expression {
    /** What can be assigned to. */
    sealed interface Place extends Expression {}

    /** What gives any number of values at the end of a list. */
    sealed interface Many extends Expression {}

    record Constant(Object value) implements Expression {}

    /** One of the function's own locals, or one that it has captured. */
    record Variable(int index, boolean isCaptured) implements Place {}

    record Global(String name) implements Place {}

    record Index(Expression table, Expression key) implements Place {}

    record Varargs() implements Many {}

    record Call(Expression callee, @Nullable String method, List<Expression> arguments) implements Many {}

    record Parenthesised(Expression inner) implements Expression {}

    record Unary(String operator, Expression operand) implements Expression {}

    record Binary(String operator, Expression left, Expression right) implements Expression {}

    /** A field with no key takes the next position. */
    record Field(@Nullable Expression key, Expression value) {}

    record Constructor(List<Field> fields) implements Expression {}

    /** Its captures are variables of the function around it. */
    record Function(int parameterCount, boolean hasVarargs, int slotCount, List<Variable> captures, Statement body)
            implements Expression {}
}
