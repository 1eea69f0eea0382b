package io.rdbkit.inspector.lua;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;

import io.rdbkit.inspector.lua.LibraryLoad.Outcome;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;

/** The code of function libraries, without their first line. */
public final class Libraries {
    static final String REGISTER = " redis.register_function('f', function() end) ";

    public record Example(String code, Outcome outcome) {}

    private Libraries() {}

    public static String computedNames() throws IOException {
        return resource("computed-names.lua");
    }

    public static List<Example> examples() throws IOException {
        List<Example> examples = new ArrayList<>();
        Outcome outcome = Outcome.LOADS;
        for (String line : resource("libraries.txt").lines().toList()) {
            if (line.startsWith("[")) {
                outcome = Outcome.valueOf(line.substring(1, line.length() - 1));
            } else if (!line.isEmpty() && !line.startsWith("#")) {
                String code = line.replaceAll("\\bREG\\b", REGISTER)
                        .replaceAll("\\bF\\b", "function() end")
                        .replace("<n>", "\n")
                        .replace("<0>", "\0");
                examples.add(new Example(code, outcome));
            }
        }
        return examples;
    }

    private static String resource(String name) throws IOException {
        try (InputStream in = requireNonNull(Libraries.class.getResourceAsStream(name))) {
            return new String(in.readAllBytes(), ISO_8859_1);
        }
    }
}
