package io.rdbkit.converter.function.lua;

import java.util.List;
import java.util.regex.Pattern;

/**
 * Lua's values and operators. A value is {@link #NIL}, a Boolean, a Double, a String of Latin-1, a {@link LuaTable} or a
 * {@link Callable}. Where a server's answer comes from its C library or its locale, only the plain cases are decided.
 */
final class Values {
    private enum Nil {
        NIL
    }

    interface Callable {
        List<Object> call(List<Object> arguments) throws Halt;
    }

    static final Object NIL = Nil.NIL;

    /** From here on a server prints a number with an exponent. */
    private static final double LEAST_ROUNDED = 1e14;

    private static final double LARGEST_EXACT_INTEGER = 0x1p53;
    private static final Pattern PLAIN_NUMBER = Pattern.compile("-?\\d{1,15}(?:\\.\\d{1,15})?");
    private static final Pattern NUMBER_START = Pattern.compile("(?i)\\s*+[-+]?(?:\\.?\\d|inf|nan)");

    private Values() {}

    static boolean isNil(Object value) {
        return value instanceof Nil;
    }

    static boolean isTrue(Object value) {
        return value instanceof Boolean truth ? truth : !isNil(value);
    }

    static Object at(List<Object> values, int index) {
        return index < values.size() ? values.get(index) : NIL;
    }

    static String describe(Object value) {
        if (value instanceof String text) {
            return Halt.quote(text);
        } else if (value instanceof Double) {
            return "a number";
        } else if (value instanceof LuaTable) {
            return "a table";
        }
        return value instanceof Callable ? "a function" : isNil(value) ? "nil" : value.toString();
    }

    static Halt misuse(Object value, String wanted) {
        return Halt.refusal(describe(value) + " is used as " + wanted);
    }

    /** As much of a string as C sees. */
    static String beforeZero(String text) {
        int zero = text.indexOf(0);
        return zero < 0 ? text : text.substring(0, zero);
    }

    static boolean isText(Object value) {
        return value instanceof String || value instanceof Double;
    }

    static String text(Object value) throws Halt {
        if (value instanceof String text) {
            return text;
        }
        if (!(value instanceof Double number)) {
            throw misuse(value, "a string");
        }
        if (!isInteger(number) || Math.abs(number) >= LEAST_ROUNDED || number.equals(-0.0)) {
            throw Halt.doubt("it makes a string of a number that is not a plain integer");
        }
        return Long.toString(number.longValue());
    }

    static double number(Object value) throws Halt {
        if (value instanceof Double number) {
            return number;
        }
        if (!(value instanceof String text) || !NUMBER_START.matcher(text).lookingAt()) {
            throw misuse(value, "a number");
        }
        if (!PLAIN_NUMBER.matcher(text).matches()) {
            throw Halt.doubt("it makes a number of a string that is not a plain decimal");
        }
        return Double.parseDouble(text);
    }

    static boolean isInteger(double number) {
        return number == Math.rint(number) && Math.abs(number) < LARGEST_EXACT_INTEGER;
    }

    static Object unary(String operator, Object operand) throws Halt {
        if (operator.equals("not")) {
            return !isTrue(operand);
        } else if (operator.equals("-")) {
            return -number(operand);
        } else if (operand instanceof String text) {
            return (double) text.length();
        }
        return (double) LuaTable.of(operand).length();
    }

    /** Any operator but {@code and}, {@code or} and {@code ..}. */
    static Object binary(String operator, Object left, Object right) throws Halt {
        return switch (operator) {
            case "==" -> areEqual(left, right);
            case "~=" -> !areEqual(left, right);
            case "<", ">", "<=", ">=" -> compare(operator, left, right);
            default -> {
                if (!isText(right)) {
                    throw misuse(right, "a number");
                }
                yield calculate(operator, number(left), number(right));
            }
        };
    }

    private static boolean areEqual(Object left, Object right) {
        return (left instanceof Double a && right instanceof Double b) ? (double) a == (double) b : left.equals(right);
    }

    private static boolean compare(String operator, Object left, Object right) throws Halt {
        if (left instanceof String && right instanceof String) {
            throw Halt.doubt("it orders strings, which a server does by its locale");
        }
        if (!(left instanceof Double a) || !(right instanceof Double b)) {
            throw Halt.refusal(describe(left) + " is compared with " + describe(right));
        }
        return switch (operator) {
            case "<" -> a < b;
            case ">" -> a > b;
            case "<=" -> a <= b;
            default -> a >= b;
        };
    }

    private static double calculate(String operator, double a, double b) throws Halt {
        return switch (operator) {
            case "+" -> a + b;
            case "-" -> a - b;
            case "*" -> a * b;
            case "/" -> a / b;
            case "%" -> a - Math.floor(a / b) * b;
            default -> power(a, b);
        };
    }

    private static double power(double base, double exponent) throws Halt {
        double power = Math.pow(base, exponent);
        if (!isInteger(base) || !isInteger(exponent) || (base != 2 && (exponent < 0 || !isInteger(power)))) {
            throw Halt.doubt("it takes a power that a server may round otherwise");
        }
        return power;
    }
}
