package io.rdbkit.converter.function.lua;

import java.util.List;

/** Lua's statements. One that declares locals names the slot of the first, and the others follow it. */
sealed interface Statement {
    record Line(int number, Statement statement) {}

    record Block(List<Line> lines) implements Statement {}

    record Declaration(int firstSlot, int count, List<LuaExpression> values) implements Statement {}

    record LocalFunction(int slot, LuaExpression.Function function) implements Statement {}

    record Assignment(List<LuaExpression.Place> places, List<LuaExpression> values) implements Statement {}

    record Call(LuaExpression.Call call) implements Statement {}

    record Branch(LuaExpression condition, Statement body) {}

    record If(List<Branch> branches) implements Statement {}

    /** {@code while} and {@code repeat}. */
    record Loop(LuaExpression whileTrue, Statement body, LuaExpression untilTrue) implements Statement {}

    record NumericFor(int slot, LuaExpression first, LuaExpression last, LuaExpression step, Statement body)
            implements Statement {}

    record GenericFor(int firstSlot, int count, List<LuaExpression> values, Statement body) implements Statement {}

    record Return(List<LuaExpression> values) implements Statement {}

    record Break() implements Statement {}
}
