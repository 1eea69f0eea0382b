package io.rdbkit.cli;

import io.rdbkit.cli.view.Text;
import io.rdbkit.converter.Compression;
import io.rdbkit.converter.DuplicatePolicy;
import io.rdbkit.converter.LossKind;
import io.rdbkit.converter.Target;
import io.rdbkit.inspector.Allocator;
import io.rdbkit.inspector.Explanation;
import io.rdbkit.inspector.ExportFormat;
import io.rdbkit.reader.ValueType;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;

/**
 * Completion for bash and zsh. The commands take every value as text, for which picocli offers nothing, so it is given
 * a copy of them that says which values are files and which are choices.
 */
final class ShellCompletion {
    private static final Set<String> LABELS_OF_FILES = Set.of("OUT", "FILE");

    private ShellCompletion() {}

    static String script() {
        CommandLine rdbkit = Main.commandLine("");
        CommandLine typed = new CommandLine(withTypes(rdbkit.getCommandSpec()));
        rdbkit.getSubcommands()
                .forEach((name, command) -> typed.addSubcommand(name, withTypes(command.getCommandSpec())));
        return AutoComplete.bash("rdbkit", typed);
    }

    private static CommandSpec withTypes(CommandSpec command) {
        CommandSpec typed = CommandSpec.create().name(command.name());
        for (PositionalParamSpec argument : command.positionalParameters()) {
            typed.addPositional(PositionalParamSpec.builder()
                    .index(argument.index())
                    .paramLabel(argument.paramLabel())
                    .type(Path.class)
                    .build());
        }
        for (OptionSpec option : command.options()) {
            Class<?> value = LABELS_OF_FILES.contains(option.paramLabel()) ? Path.class : String.class;
            typed.addOption(OptionSpec.builder(option.names())
                    // picocli names a variable after the label, and several options share one.
                    .paramLabel(option.longestName().replace("-", ""))
                    .type(option.arity().max() == 0 ? boolean.class : value)
                    .completionCandidates(choices(option.longestName()))
                    .build());
        }
        return typed;
    }

    private static @Nullable List<String> choices(String option) {
        return switch (option) {
            case "--to", "--server", "--from" ->
                Target.all().stream().map(Target::name).toList();
            case "--allow-loss" ->
                Stream.concat(Stream.of("all"), Stream.of(LossKind.values()).map(LossKind::label))
                        .toList();
            case "--type" -> Stream.of(ValueType.values()).map(ValueType::label).toList();
            case "--compress" -> labels(Compression.values());
            case "--format" -> labels(ExportFormat.values());
            case "--allocator" -> labels(Allocator.values());
            case "--on-duplicate" -> labels(DuplicatePolicy.values());
            case "--as" -> labels(Explanation.Format.values());
            case "--color", "--colour" -> labels(ExplainCommand.Colour.values());
            case "--expiries" -> List.of("keep", "strip", "drop", "shift");
            default -> null;
        };
    }

    private static List<String> labels(Enum<?>[] constants) {
        return Stream.of(constants).map(Text::label).toList();
    }
}
