package io.rdbkit.cli;

import io.rdbkit.fixtures.Dumps;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A page of the manual, by its path from the project's root. */
record ManualPage(String name, String text) {
    private static final Pattern PART =
            Pattern.compile("(?ms)^```java\n(?<java>.*?)^```\n(\n```text\n(?<printed>.*?)^```$)?"
                    + "|^```(?<language>\\w*)\n(?<block>.*?)^```$"
                    + "|^    (?<indented>rdbkit [^\n]*)"
                    + "|^(?<row>\\|[^\n]*)");
    private static final Pattern COMMAND_IN_A_CELL = Pattern.compile("`((redis-cli [^`]*\\| )?rdbkit [^`]*)`");
    private static final Pattern PLACEHOLDER = Pattern.compile(" (IN|OUT|COMMAND|URL|N)\\b");

    enum Kind {
        /** A command with all that it prints. */
        CONSOLE,
        /** A command whose output the page does not show. */
        SHELL,
        /** Statements, with what they print in a text block right after them. */
        JAVA
    }

    record Example(Kind kind, String code, String output) {
        /** A line of three dots stands for any lines, and three dots within a line for any text. */
        boolean matches(String printed) {
            String pattern = squeeze(output)
                    .lines()
                    .map(line -> line.strip().equals("...")
                            ? "(?s:.+?\n)"
                            : Stream.of(line.split("\\.\\.\\.", -1))
                                            .map(Pattern::quote)
                                            .collect(Collectors.joining(".*"))
                                    + "\n")
                    .collect(Collectors.joining());
            return kind == Kind.SHELL || squeeze(printed).matches(pattern);
        }

        /** The width of a column may depend on the test's own paths. */
        private static String squeeze(String text) {
            return text.replaceAll("(?m) +$", "").replaceAll(" +", " ");
        }
    }

    static List<ManualPage> all() throws IOException {
        Path root = Dumps.projectRoot();
        List<ManualPage> pages = new ArrayList<>();
        try (Stream<Path> docs = Files.walk(root.resolve("docs"))) {
            for (Path page : Stream.concat(
                            Stream.of(root.resolve("README.md"), root.resolve("CHANGELOG.md")), docs.sorted())
                    .filter(path -> path.toString().endsWith(".md"))
                    .toList()) {
                pages.add(new ManualPage(root.relativize(page).toString(), Files.readString(page)));
            }
        }
        return pages;
    }

    Path path() {
        return Dumps.projectRoot().resolve(name);
    }

    String fileName() {
        return path().getFileName().toString();
    }

    /** In the page's order: code blocks, and the commands in tables that have no placeholder. */
    List<Example> examples() {
        List<Example> examples = new ArrayList<>();
        for (Matcher part = PART.matcher(text); part.find(); ) {
            if (part.group("java") != null) {
                String printed = part.group("printed");
                examples.add(new Example(Kind.JAVA, part.group("java"), printed == null ? "" : printed));
            } else if ("console".equals(part.group("language"))) {
                for (String step : part.group("block").substring(2).split("(?m)^\\$ ", -1)) {
                    String[] commandAndOutput = step.split("\n", 2);
                    examples.add(new Example(Kind.CONSOLE, commandAndOutput[0], commandAndOutput[1]));
                }
            } else {
                shellLines(part).forEach(line -> examples.add(new Example(Kind.SHELL, line, "")));
            }
        }
        return examples;
    }

    private static Stream<String> shellLines(Matcher part) {
        if (part.group("row") != null) {
            return COMMAND_IN_A_CELL
                    .matcher(part.group("row"))
                    .results()
                    .map(cell -> cell.group(1).replace("\\|", "|"))
                    .filter(command -> !PLACEHOLDER.matcher(command).find());
        }
        return "sh".equals(part.group("language"))
                ? part.group("block").lines().filter(line -> !line.isBlank())
                : Stream.ofNullable(part.group("indented"));
    }

    @Override
    public String toString() {
        return name;
    }
}
