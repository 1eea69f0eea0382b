package io.rdbkit.converter.function.lua;

import io.rdbkit.converter.function.lua.LuaExpression.Place;
import io.rdbkit.converter.function.lua.LuaExpression.Variable;
import java.util.ArrayList;
import java.util.List;

/** Gives expressions their values, and places their new ones. */
final class Evaluator {
    private static final int STRING_BYTES = 48;
    private static final int CLOSURE_BYTES = 128;
    private static final int CAPTURE_BYTES = 48;

    /** Runs the body of a function. */
    interface Caller {
        List<Object> call(LuaExpression.Function function, List<Frame.Cell> captures, List<Object> arguments)
                throws Halt;
    }

    private interface Store {
        void accept(Object value) throws Halt;
    }

    private final Budget budget;
    private final ServerApi server;
    private final Caller caller;
    private int capturedWriteCount;

    Evaluator(Budget budget, ServerApi server, Caller caller) {
        this.budget = budget;
        this.server = server;
        this.caller = caller;
    }

    List<Object> values(List<LuaExpression> expressions, Frame frame) throws Halt {
        List<Object> values = new ArrayList<>();
        for (int i = 0; i < expressions.size(); i++) {
            if (i == expressions.size() - 1 && expressions.get(i) instanceof LuaExpression.Many many) {
                values.addAll(values(many, frame));
            } else {
                values.add(value(expressions.get(i), frame));
            }
        }
        budget.pass(values.size());
        return values;
    }

    private List<Object> values(LuaExpression.Many many, Frame frame) throws Halt {
        if (!(many instanceof LuaExpression.Call call)) {
            return frame.varargs;
        }
        budget.enter();
        Object callee = value(call.callee(), frame);
        List<Object> arguments = new ArrayList<>();
        if (call.method() != null) {
            arguments.add(callee);
            callee = index(callee, call.method());
        }
        arguments.addAll(values(call.arguments(), frame));
        List<Object> results = call(callee, arguments);
        budget.leave();
        return results;
    }

    static List<Object> call(Object callee, List<Object> arguments) throws Halt {
        if (callee instanceof Values.Callable function) {
            return function.call(arguments);
        }
        throw Values.misuse(callee, "a function");
    }

    Object value(LuaExpression expression, Frame frame) throws Halt {
        budget.enter();
        Object value = compute(expression, frame);
        budget.leave();
        return value;
    }

    private Object compute(LuaExpression expression, Frame frame) throws Halt {
        if (expression instanceof LuaExpression.Constant constant) {
            return constant.value();
        } else if (expression instanceof Variable variable) {
            return frame.read(variable);
        } else if (expression instanceof LuaExpression.Global global) {
            return server.global(global.name());
        } else if (expression instanceof LuaExpression.Index index) {
            return index(value(index.table(), frame), secondOperand(index.key(), frame));
        } else if (expression instanceof LuaExpression.Many many) {
            return Values.at(values(many, frame), 0);
        } else if (expression instanceof LuaExpression.Parenthesised parenthesised) {
            return value(parenthesised.inner(), frame);
        } else if (expression instanceof LuaExpression.Unary unary) {
            return Values.unary(unary.operator(), paidFor(value(unary.operand(), frame)));
        } else if (expression instanceof LuaExpression.Binary binary) {
            return binary(binary, frame);
        } else if (expression instanceof LuaExpression.Constructor constructor) {
            return table(constructor.fields(), frame);
        }
        return closure((LuaExpression.Function) expression, frame);
    }

    double number(LuaExpression expression, Frame frame) throws Halt {
        return Values.number(paidFor(value(expression, frame)));
    }

    private Object paidFor(Object operand) throws Halt {
        budget.read(operand);
        return operand;
    }

    private Object secondOperand(LuaExpression expression, Frame frame) throws Halt {
        int writesBefore = capturedWriteCount;
        Object value = value(expression, frame);
        requireNoWriteSince(writesBefore);
        return value;
    }

    /** Lua leaves open when it reads a local that is an operand, which matters if a call changes it meanwhile. */
    private void requireNoWriteSince(int writeCount) throws Halt {
        if (capturedWriteCount != writeCount) {
            throw Halt.doubt("its result may depend on the order in which operands are read");
        }
    }

    private Object binary(LuaExpression.Binary binary, Frame frame) throws Halt {
        Object left = value(binary.left(), frame);
        return switch (binary.operator()) {
            case "and" -> Values.isTrue(left) ? value(binary.right(), frame) : left;
            case "or" -> Values.isTrue(left) ? left : value(binary.right(), frame);
            case ".." -> join(left, value(binary.right(), frame));
            default -> Values.binary(binary.operator(), paidFor(left), paidFor(secondOperand(binary.right(), frame)));
        };
    }

    private String join(Object left, Object right) throws Halt {
        String start = Values.text(paidFor(left));
        String end = Values.text(paidFor(right));
        budget.allocate((long) STRING_BYTES + start.length() + end.length());
        return start + end;
    }

    private Object index(Object table, Object key) throws Halt {
        if (table instanceof String) {
            throw Halt.doubt("it uses a method of strings");
        }
        return server.isServersTable(table)
                ? server.field(key)
                : LuaTable.of(table).get(key);
    }

    private LuaTable table(List<LuaExpression.Field> fields, Frame frame) throws Halt {
        budget.allocate(LuaTable.EMPTY_BYTES);
        LuaTable table = new LuaTable(budget);
        int itemCount = 0;
        double leastPositiveKey = Double.POSITIVE_INFINITY;
        for (int i = 0; i < fields.size(); i++) {
            LuaExpression.Field field = fields.get(i);
            if (field.key() != null) {
                Object key = value(field.key(), frame);
                boolean isFixed = field.key() instanceof LuaExpression.Constant;
                table.set(key, isFixed ? value(field.value(), frame) : secondOperand(field.value(), frame));
                if (key instanceof Double number && number > 0) {
                    leastPositiveKey = Math.min(leastPositiveKey, number);
                }
            } else {
                boolean isLast = i == fields.size() - 1;
                for (Object item :
                        isLast ? values(List.of(field.value()), frame) : List.of(value(field.value(), frame))) {
                    table.set((double) ++itemCount, item);
                }
            }
        }
        if (leastPositiveKey <= itemCount) {
            throw Halt.doubt("a table gives one position two values");
        }
        return table;
    }

    private Values.Callable closure(LuaExpression.Function function, Frame frame) throws Halt {
        budget.allocate(
                CLOSURE_BYTES + (long) CAPTURE_BYTES * function.captures().size());
        List<Frame.Cell> captures =
                function.captures().stream().map(frame::cell).toList();
        return arguments -> caller.call(function, captures, arguments);
    }

    /** As on a server, the last place is written first. */
    void assign(List<Place> places, List<LuaExpression> expressions, Frame frame) throws Halt {
        int writesBefore = capturedWriteCount;
        List<Store> stores = new ArrayList<>();
        for (Place place : places) {
            stores.add(store(place, frame));
        }
        List<Object> values = values(expressions, frame);
        if (places.stream().anyMatch(LuaExpression.Index.class::isInstance)) {
            requireNoWriteSince(writesBefore);
        }
        for (int i = stores.size() - 1; i >= 0; i--) {
            stores.get(i).accept(Values.at(values, i));
        }
    }

    private Store store(Place place, Frame frame) throws Halt {
        budget.spend(1);
        if (place instanceof LuaExpression.Global global) {
            throw Halt.refusal("it sets the global " + Halt.quote(global.name()) + ", and globals are read-only");
        }
        if (place instanceof Variable variable) {
            return value -> {
                capturedWriteCount += variable.isCaptured() ? 1 : 0;
                frame.cell(variable).value = value;
            };
        }
        LuaExpression.Index index = (LuaExpression.Index) place;
        Object table = value(index.table(), frame);
        Object key = value(index.key(), frame);
        return value -> {
            if (server.isServersTable(table)) {
                throw Halt.refusal("it changes the server's table, which is read-only");
            }
            LuaTable.of(table).set(key, value);
        };
    }
}
