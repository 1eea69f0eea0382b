package io.rdbkit.cli;

import io.rdbkit.cli.view.Text;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** Words a command line that could not be parsed: what is wrong, what was probably meant, and an example. */
final class UsageMistakes {
    private static final Set<String> NAMES_FOR_A_SERVER = Set.of("to", "target", "server");
    private static final Set<String> NAMES_FOR_AN_OUTPUT = Set.of("o", "out", "output");

    /** Hyphens, and the dashes that a word processor makes of them. */
    private static final String DASHES = "[-\u2010-\u2015]+";

    private UsageMistakes() {}

    static String describe(ParameterException mistake) {
        CommandSpec command = mistake.getCommandLine().getCommandSpec();
        String message = mistake instanceof UnmatchedArgumentException unmatched
                ? describe(unmatched, command)
                : String.valueOf(mistake.getMessage());
        // An example's explanation follows it after several spaces.
        String example = command.usageMessage().footer()[0].strip().replaceFirst(" {2,}.*", "");
        return Text.inert(message) + "\nFor example: " + example + "\nSee `" + command.qualifiedName() + " --help`.";
    }

    private static String describe(UnmatchedArgumentException mistake, CommandSpec command) {
        String word = mistake.getUnmatched().get(0);
        if (word.matches(DASHES + "\\w.*")) {
            return "there is no option '" + word + "'." + adviceOnOption(word, mistake, command);
        }
        if (command.parent() != null) {
            return "'" + word + "' is one argument too many."
                    + (command.findOption("--output") == null ? "" : " Name the output with -o.")
                    + " A value needs its option before it, and a path with spaces needs quotes.";
        }
        List<String> meant = word.matches(".*[./].*")
                ? List.of("`rdbkit info " + word + "`")
                : word.equals("version") ? List.of("--version") : mistake.getSuggestions();
        return "there is no command '" + word + "'." + question(meant.stream());
    }

    private static String adviceOnOption(String word, UnmatchedArgumentException mistake, CommandSpec command) {
        String name = word.replaceFirst(DASHES, "").replaceFirst("=.*", "");
        if (command.parent() == null) {
            return name.matches("v|version") ? " Did you mean --version?" : " The command comes first.";
        }
        if (NAMES_FOR_AN_OUTPUT.contains(name) && command.positionalParameters().size() == 2) {
            return " The output is the second argument.";
        }
        List<String> meant = command.options().stream()
                .map(OptionSpec::longestName)
                .filter(known -> known.substring(2).equals(name)
                        || (NAMES_FOR_A_SERVER.contains(name) && NAMES_FOR_A_SERVER.contains(known.substring(2))))
                .toList();
        return question((meant.isEmpty() ? mistake.getSuggestions() : meant).stream());
    }

    private static String question(Stream<String> guesses) {
        return guesses.limit(2)
                .reduce((first, second) -> first + " or " + second)
                .map(either -> " Did you mean " + either + "?")
                .orElse("");
    }
}
