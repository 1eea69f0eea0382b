package io.rdbkit.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.rdbkit.fixtures.Dumps;
import java.io.IOException;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import picocli.CommandLine;
import picocli.CommandLine.ArgGroup;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** picocli is the judge: the quick parser may decline a command line, but must never read one differently. */
class QuickParserTest {
    private static final List<String> VALUES = List.of(
            "a.rdb",
            "b c",
            "-",
            "3",
            "0",
            "-1",
            "007",
            "x,y",
            "x,,y",
            "",
            "\"p,q\"",
            "true",
            "convert",
            "@file",
            "${user.home}",
            "--",
            "--to=7",
            "-h");

    private static Map<String, CommandLine> commands() {
        return Main.commandLine("").getSubcommands();
    }

    @Test
    void theTableSaysWhatTheAnnotationsDo() throws IOException {
        List<String> rows = new ArrayList<>();
        commands().forEach((name, line) -> {
            List<String> own = new ArrayList<>();
            if (addRows(name + " ", line.getCommand().getClass(), "", own)) {
                rows.addAll(own);
            }
        });
        Collections.sort(rows);
        if (Boolean.getBoolean("rdbkit.updateListings")) {
            Path table = Dumps.projectRoot().resolve("cli/src/main/java/io/rdbkit/cli/OptionTable.java");
            String[] parts = Files.readString(table).split("\"\"\"", -1);
            parts[1] = "\n" + String.join("\n", rows).indent(12) + " ".repeat(12);
            Files.writeString(table, String.join("\"\"\"", parts));
            return;
        }
        assertThat(OptionTable.ROWS.lines())
                .as("run the tests with -Drdbkit.updateListings=true")
                .isEqualTo(rows);
    }

    /** Returns false for a command that needs more than the quick parser has. */
    private static boolean addRows(String command, Class<?> type, String path, List<String> rows) {
        boolean isSimple = true;
        for (Field field : fields(type)) {
            Option option = field.getAnnotation(Option.class);
            Parameters argument = field.getAnnotation(Parameters.class);
            String place = " " + path + field.getName();
            if (field.isAnnotationPresent(Mixin.class)) {
                isSimple &= addRows(command, field.getType(), path + field.getName() + "/", rows);
            } else if (option != null && !option.usageHelp()) {
                String traits = (option.required() ? " " + QuickParser.REQUIRED : "")
                        + (option.split().isEmpty() ? "" : " " + QuickParser.SPLIT);
                Arrays.stream(option.names()).forEach(name -> rows.add(command + name + place + traits));
                isSimple &= option.arity().isEmpty() && option.converter().length == 0;
            } else if (argument != null) {
                boolean isList = field.getType() == List.class;
                boolean isRequired =
                        argument.arity().isEmpty() ? !isList : !argument.arity().startsWith("0");
                rows.add(command
                        + (isList ? "*" : argument.index().isEmpty() ? "0" : argument.index())
                        + place
                        + (isRequired ? " " + QuickParser.REQUIRED : ""));
            }
            isSimple &= !field.isAnnotationPresent(ArgGroup.class);
        }
        return isSimple;
    }

    private static List<Field> fields(Class<?> type) {
        return Stream.<Class<?>>iterate(type, each -> each != Object.class, Class::getSuperclass)
                .flatMap(each -> Arrays.stream(each.getDeclaredFields()))
                .filter(field -> !Modifier.isStatic(field.getModifiers()))
                .toList();
    }

    @Test
    void whateverItAcceptsItReadsAsPicocliDoes() throws IOException {
        Random random = new Random(5);
        int accepted = 0;
        for (Map.Entry<String, CommandLine> command : commands().entrySet()) {
            List<String> names = List.copyOf(new TreeSet<>(
                    command.getValue().getCommandSpec().optionsMap().keySet()));
            for (int round = 0; round < 600; round++) {
                List<String> words = new ArrayList<>(List.of(command.getKey()));
                for (int left = 1 + random.nextInt(6); left > 0; left--) {
                    List<String> choices = random.nextInt(5) < 2 ? names : VALUES;
                    words.add(choices.get(random.nextInt(choices.size())));
                }
                String[] arguments = words.toArray(String[]::new);
                Subcommand quick = QuickParser.parse(
                        command.getValue().<Subcommand>getCommand().getClass(), arguments);
                if (quick != null) {
                    accepted++;
                    Object judged = Main.commandLine(command.getKey())
                            .parseArgs(arguments)
                            .subcommand()
                            .commandSpec()
                            .userObject();
                    assertThat(quick)
                            .as(words.toString())
                            .usingRecursiveComparison()
                            .isEqualTo(judged);
                }
            }
        }
        assertThat(accepted).isGreaterThan(300);
    }
}
