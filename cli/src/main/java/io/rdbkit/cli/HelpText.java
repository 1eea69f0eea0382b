package io.rdbkit.cli;

import static java.util.Objects.requireNonNull;
import static picocli.CommandLine.Model.UsageMessageSpec.SECTION_KEY_COMMAND_LIST;
import static picocli.CommandLine.Model.UsageMessageSpec.SECTION_KEY_COMMAND_LIST_HEADING;
import static picocli.CommandLine.Model.UsageMessageSpec.SECTION_KEY_OPTION_LIST;

import java.util.Map;
import picocli.CommandLine;
import picocli.CommandLine.Help;
import picocli.CommandLine.IHelpSectionRenderer;

/** Lays out {@code --help}: commands by their {@link Job}, and options by their {@link OptionGroup}. */
final class HelpText {
    private static final int NAME_WIDTH = 11;

    private HelpText() {}

    static String of(CommandLine command) {
        Map<String, IHelpSectionRenderer> sections = command.getHelpSectionMap();
        if (command.getSubcommands().isEmpty()) {
            sections.put(SECTION_KEY_OPTION_LIST, HelpText::options);
        } else {
            sections.put(SECTION_KEY_COMMAND_LIST_HEADING, help -> "");
            sections.put(SECTION_KEY_COMMAND_LIST, HelpText::commands);
        }
        return command.getUsageMessage(Help.Ansi.OFF);
    }

    private static String options(Help help) {
        StringBuilder text = new StringBuilder();
        OptionGroup.sort(help.commandSpec())
                .forEach((group, options) -> text.append(help.createHeading("%n%s:%n", group.heading()))
                        .append(help.optionListExcludingGroups(options)));
        return text.toString();
    }

    private static String commands(Help help) {
        StringBuilder text = new StringBuilder();
        for (Job job : Job.values()) {
            Help.TextTable table = Help.TextTable.forColumns(
                    help.colorScheme(),
                    new Help.Column(NAME_WIDTH, 2, Help.Column.Overflow.SPAN),
                    new Help.Column(
                            help.commandSpec().usageMessage().width() - NAME_WIDTH, 0, Help.Column.Overflow.WRAP));
            table.indentWrappedLines = 0;
            for (Class<? extends Subcommand> command : job.commands()) {
                String name = Job.nameOf(command);
                table.addRowValues(
                        name,
                        requireNonNull(help.subcommands().get(name))
                                .commandSpec()
                                .usageMessage()
                                .description()[0]);
            }
            text.append(help.createHeading("%n%s:%n", job.heading())).append(table);
        }
        return text.toString();
    }
}
