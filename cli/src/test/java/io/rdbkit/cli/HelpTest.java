package io.rdbkit.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.lang.reflect.Field;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HelpTest {
    @Test
    void commandsAreListedByJobWithEveryExitCode() throws IllegalAccessException {
        String help = Run.of("--help").exits(0).out();
        assertThat(help)
                .containsSubsequence(
                        "\nUpgrade, roll back or migrate:\n  convert  Write",
                        "\n  load     Load",
                        "\nInvestigate:\n  get      Print",
                        "\nSize a server:\n  memory   Estimate");
        assertThat(Run.of().exits(2).err()).isEqualTo(help);
        for (Field code : ExitCode.class.getDeclaredFields()) {
            assertThat(help).contains("\n%4d  ".formatted(code.getInt(null)));
        }
    }

    @Test
    void commonOptionsComeBeforeRareOnes() {
        assertThat(Run.of("convert", "--help").exits(0).out())
                .containsSubsequence(
                        "Common options:",
                        "--to=",
                        "--check ",
                        "--replay ",
                        "Rare options that pick keys:",
                        "--slots=",
                        "Rare options that change keys:",
                        "--rename=",
                        "Rare options for append-only logs:",
                        "--until=",
                        "Other rare options:",
                        "--threads=",
                        "Examples:");
    }

    @Test
    void everyOptionIsInItsHelpOnceAndInItsManPage(@TempDir Path share) throws IOException {
        Manuals.main(new String[] {share.toString()});
        for (var command : Main.commandLine("").getSubcommands().values()) {
            String name = command.getCommandName();
            String help = Run.of(name, "--help").exits(0).out();
            String page = Files.readString(share.resolve("man/man1/rdbkit-" + name + ".1"));
            assertThat(Files.readString(share.resolve("man/man1/rdbkit.1"))).contains("rdbkit\\-" + name + "(1)");
            for (var option : command.getCommandSpec().options()) {
                assertThat(help.lines())
                        .as("%s %s", name, option.longestName())
                        .filteredOn(line ->
                                line.matches("(      |  -\\w, )(--\\S+, )?" + option.longestName() + "([ =,\\[].*)?"))
                        .hasSize(1);
                assertThat(page).contains(option.longestName().replace("-", "\\-"));
            }
        }
    }

    @Test
    void everyExampleInTheHelpParses() {
        Pattern example = Pattern.compile("rdbkit (\\w.*?)(?= {2}| [|<>] |$)", Pattern.MULTILINE);
        for (String name : Main.commandLine("").getSubcommands().keySet()) {
            String help = Run.of(name, "--help").out();
            String examples = help.substring(help.indexOf("\nExamples:")).split("\n\n", -1)[0];
            assertThat(example.matcher(examples).results())
                    .as(name)
                    .isNotEmpty()
                    .allSatisfy(found -> {
                        String[] arguments = found.group(1).replace("'", "").split(" ", -1);
                        assertThat(Main.commandLine(arguments[0])
                                        .parseArgs(arguments)
                                        .hasSubcommand())
                                .isTrue();
                    });
        }
    }
}
