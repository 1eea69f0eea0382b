package io.rdbkit.cli;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Writes the man pages and the shell completion for the archive, from the same definitions as the help. */
public final class Manuals {
    private Manuals() {}

    /** Takes the {@code share} folder to fill. */
    public static void main(String[] arguments) throws IOException {
        Path share = Path.of(arguments[0]);
        CommandLine rdbkit = Main.commandLine("");
        Files.writeString(
                Files.createDirectories(share.resolve("bash-completion/completions"))
                        .resolve("rdbkit"),
                ShellCompletion.script());
        Path pages = Files.createDirectories(share.resolve("man/man1"));
        Files.writeString(pages.resolve("rdbkit.1"), page(rdbkit));
        for (CommandLine command : rdbkit.getSubcommands().values()) {
            Files.writeString(pages.resolve("rdbkit-" + command.getCommandName() + ".1"), page(command));
        }
    }

    private static String page(CommandLine command) {
        CommandSpec spec = command.getCommandSpec();
        String name = spec.qualifiedName("-");
        StringBuilder page = new StringBuilder(".TH " + escape(name.toUpperCase(Locale.ROOT)) + " 1 \"\" rdbkit\n");
        // No hyphenation, which would break names and options.
        page.append(".nh\n.SH NAME\n")
                .append(escape(name + " - " + spec.usageMessage().description()[0])
                        .substring(2));
        page.append("\n.SH SYNOPSIS\n")
                .append(escape(command.getHelp().synopsis(0).strip().replaceAll("\\s+", " ")));
        page.append(spec.positionalParameters().isEmpty() ? "\n" : "\n.SH ARGUMENTS\n");
        for (ArgSpec parameter : spec.positionalParameters()) {
            item(page, parameter.paramLabel(), parameter.description());
        }
        page.append(".SH OPTIONS\n");
        OptionGroup.sort(spec).forEach((group, options) -> {
            page.append(".SS ").append(group.heading()).append('\n');
            for (OptionSpec option : options) {
                item(
                        page,
                        String.join(", ", option.names()) + (option.arity().max() > 0 ? " " + option.paramLabel() : ""),
                        option.description());
            }
        });
        if (!command.getSubcommands().isEmpty()) {
            listCommands(page, command);
        }
        page.append(".SH EXAMPLES\n.nf\n");
        for (String line : spec.usageMessage().footer()) {
            page.append(escape(line.strip())).append('\n');
        }
        return page.append(".fi\n").toString();
    }

    private static void listCommands(StringBuilder page, CommandLine rdbkit) {
        page.append(".SH COMMANDS\n");
        for (Job job : Job.values()) {
            page.append(".SS ").append(job.heading()).append('\n');
            for (Class<? extends Subcommand> command : job.commands()) {
                String name = Job.nameOf(command);
                CommandSpec spec =
                        requireNonNull(rdbkit.getSubcommands().get(name)).getCommandSpec();
                item(page, "rdbkit-" + name + "(1)", spec.usageMessage().description());
            }
        }
    }

    private static void item(StringBuilder page, String term, String... description) {
        page.append(".TP\n\\fB")
                .append(escape(term))
                .append("\\fR\n")
                .append(escape(String.join(" ", description)))
                .append('\n');
    }

    /** Keeps hyphens and quotes as they are typed, and a leading dot from starting a request. */
    private static String escape(String text) {
        return "\\&"
                + text.replace("%n", " ")
                        .replace("%%", "%")
                        .replace("\\", "\\e")
                        .replace("-", "\\-")
                        .replace("'", "\\(aq")
                        .replace("`", "\\(ga");
    }
}
