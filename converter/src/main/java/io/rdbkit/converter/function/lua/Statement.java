package io.rdbkit.converter.function.lua;

import java.util.List;

/** Lua's statements. One that declares locals names the slot of the first, and the others follow it. */
sealed interface Statement {
    record Line(int number, Statement statement) {}

    record Block(List<Line> lines) implements Statement {}

    record Declaration(int firstSlot, int count, List<Expression> values) implements Statement {}

    record LocalFunction(int slot, Expression.Function function) implements Statement {}

    record Assignment(List<Expression.Place> places, List<Expression> values) implements Statement {}

    record Call(Expression.Call call) implements Statement {}

    record Branch(Expression condition, Statement body) {}

    record If(List<Branch> branches) implements Statement {}

    /** {@code while} and {@code repeat}. */
    record Loop(Expression whileTrue, Statement body, Expression untilTrue) implements Statement {}

    record NumericFor(int slot, Expression first, Expression last, Expression step, Statement body)
            implements Statement {}

    record GenericFor(int firstSlot, int count, List<Expression> values, Statement body) implements Statement {}

    record Return(List<Expression> values) implements Statement {}

    record Break() implements Statement {}
}
