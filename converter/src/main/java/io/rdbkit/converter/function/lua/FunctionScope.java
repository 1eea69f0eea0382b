package io.rdbkit.converter.function.lua;

import static java.util.Objects.requireNonNull;

import io.rdbkit.converter.function.lua.LuaExpression.Variable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The variables of a function that is being parsed, and the limits that a server's compiler sets on it. */
final class FunctionScope {
    private static final int MAX_LOCALS = 200;
    private static final int MAX_CAPTURES = 60;

    // A server has 250 registers, and jumps over at most 131,071 instructions. With no code generated here, only upper
    // bounds are known: a few registers more than are counted, and four instructions for a token.
    private static final int SAFE_REGISTERS = 245;
    private static final int SAFE_TOKENS = 32_000;

    private static final class Local {
        final String name;
        final FunctionScope owner;
        final int slot;
        final @Nullable Local shadowed;

        Local(String name, FunctionScope owner) {
            this.name = name;
            this.owner = owner;
            slot = owner.locals.size();
            shadowed = owner.visible.get(name);
        }
    }

    private final @Nullable FunctionScope outer;

    /** Shared with the functions around this one. */
    private final Map<String, Local> visible;

    private final List<Local> locals = new ArrayList<>();
    private final List<Local> captured = new ArrayList<>();
    private final List<Variable> captures = new ArrayList<>();
    private int slotCount;
    private int heldCount;
    private int innerTokenCount;

    boolean hasVarargs;
    int loopDepth;

    FunctionScope(@Nullable FunctionScope outer) {
        this.outer = outer;
        visible = outer == null ? new HashMap<>() : outer.visible;
    }

    /** The slot that the next local takes. */
    int nextSlot() {
        return locals.size();
    }

    /** Returns the slot of the first name. */
    int declare(List<String> names) throws Halt {
        int first = nextSlot();
        if (first + names.size() > MAX_LOCALS) {
            throw Halt.refusal("a function has more than " + MAX_LOCALS + " local variables");
        }
        for (String name : names) {
            Local local = new Local(name, this);
            locals.add(local);
            visible.put(name, local);
        }
        slotCount = Math.max(slotCount, nextSlot());
        return first;
    }

    void forgetFrom(int slot) {
        while (locals.size() > slot) {
            Local local = locals.remove(locals.size() - 1);
            visible.compute(local.name, (name, known) -> local.shadowed);
        }
    }

    LuaExpression.Place resolve(String name) throws Halt {
        Local local = visible.get(name);
        return local == null ? new LuaExpression.Global(name) : reach(local);
    }

    private Variable reach(Local local) throws Halt {
        if (local.owner == this) {
            return new Variable(local.slot, false);
        }
        if (!captured.contains(local)) {
            if (captured.size() == MAX_CAPTURES) {
                throw Halt.refusal("a function uses more than " + MAX_CAPTURES + " outer variables");
            }
            captures.add(requireNonNull(outer).reach(local));
            captured.add(local);
        }
        return new Variable(captured.indexOf(local), true);
    }

    /** Counts values that a server would keep in registers while it computes others, until {@link #release}. */
    void hold(int valueCount) throws Halt {
        heldCount += valueCount;
        if (locals.size() + heldCount > SAFE_REGISTERS) {
            throw Halt.doubt("an expression may be too complex for a server");
        }
    }

    void release(int valueCount) {
        heldCount -= valueCount;
    }

    LuaExpression.Function finish(int parameterCount, Statement body, int tokenCount) throws Halt {
        if (tokenCount - innerTokenCount > SAFE_TOKENS) {
            throw Halt.doubt("a function may be too long for a server");
        }
        if (outer != null) {
            outer.innerTokenCount += tokenCount - captures.size(); // Each capture is an instruction out there.
        }
        forgetFrom(0);
        return new LuaExpression.Function(parameterCount, hasVarargs, slotCount, List.copyOf(captures), body);
    }
}
