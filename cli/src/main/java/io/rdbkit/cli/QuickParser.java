package io.rdbkit.cli;

import static java.util.Objects.requireNonNull;

import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Reads a plainly written, correct command line without picocli, whose start takes longer than converting a small file.
 * Anything else, such as a mistake or a request for help, it leaves to picocli.
 *
 * <p>It works from the {@link OptionTable}, as reading the commands' annotations is most of that time.
 */
final class QuickParser {
    static final String REQUIRED = "required";
    static final String SPLIT = "split";

    private record Slot(String path, boolean isRequired, boolean isSplit) {}

    private final Subcommand command;
    private final Map<String, Slot> slots;
    private final Set<String> filledPaths = new HashSet<>();

    private QuickParser(Subcommand command, Map<String, Slot> slots) {
        this.command = command;
        this.slots = slots;
    }

    /** The command that the first argument names, with its fields set, or null if this is a case for picocli. */
    static @Nullable Subcommand parse(Class<? extends Subcommand> type, String... arguments) {
        try {
            QuickParser parser = new QuickParser(type.getDeclaredConstructor().newInstance(), slotsOf(arguments[0]));
            return !parser.slots.isEmpty() && parser.read(arguments) ? parser.command : null;
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException("the table of options is out of date", e);
        }
    }

    private static Map<String, Slot> slotsOf(String commandName) {
        Map<String, Slot> slots = new HashMap<>();
        String rows = "\n" + OptionTable.ROWS;
        String start = "\n" + commandName + " ";
        for (int at = rows.indexOf(start); at >= 0; at = rows.indexOf(start, at + 1)) {
            List<String> cells =
                    List.of(rows.substring(at + 1, rows.indexOf('\n', at + 1)).split(" ", -1));
            List<String> traits = cells.subList(3, cells.size());
            slots.put(cells.get(1), new Slot(cells.get(2), traits.contains(REQUIRED), traits.contains(SPLIT)));
        }
        return slots;
    }

    private boolean read(String... arguments) throws ReflectiveOperationException {
        int place = 0;
        for (int at = 1; at < arguments.length; at++) {
            String argument = arguments[at];
            Slot slot = isOption(argument)
                    ? slots.get(argument)
                    : slots.getOrDefault(Integer.toString(place++), slots.get("*"));
            if (slot == null) {
                return false;
            }
            Object owner = command;
            String[] steps = slot.path.split("/", -1);
            for (int step = 0; step < steps.length - 1; step++) {
                owner = requireNonNull(field(owner, steps[step]).get(owner));
            }
            Field field = field(owner, steps[steps.length - 1]);
            if (isOption(argument)
                    && field.getType() != boolean.class
                    && (++at == arguments.length || isOption(arguments[at]))) {
                return false;
            }
            if (!set(owner, field, slot, arguments[at])) {
                return false;
            }
        }
        for (Slot slot : slots.values()) {
            if (slot.isRequired && !filledPaths.contains(slot.path)) {
                return false;
            }
        }
        return true;
    }

    private static boolean isOption(String argument) {
        return argument.length() > 1 && argument.charAt(0) == '-';
    }

    private boolean set(Object owner, Field field, Slot slot, String text) throws IllegalAccessException {
        Class<?> type = field.getType();
        boolean isRepeated = !filledPaths.add(slot.path);
        if (type == List.class) {
            List<Object> values = isRepeated ? new ArrayList<>((List<?>) field.get(owner)) : new ArrayList<>();
            values.addAll(slot.isSplit ? List.of(text.split(",", -1)) : List.of(text));
            field.set(owner, values);
            return !values.contains("") && !text.contains("\"");
        }
        Object value = type == boolean.class ? (Object) true : type == String.class ? text : null;
        if ((type == int.class || type == Integer.class) && text.matches("[1-9][0-9]{0,8}")) {
            value = Integer.valueOf(text);
        }
        if (value == null || isRepeated) {
            return false;
        }
        field.set(owner, value);
        return true;
    }

    private static Field field(Object owner, String name) throws NoSuchFieldException {
        for (Class<?> type = owner.getClass(); type != null; type = type.getSuperclass()) {
            for (Field field : type.getDeclaredFields()) {
                if (field.getName().equals(name)) {
                    return field;
                }
            }
        }
        throw new NoSuchFieldException(name);
    }
}
