package io.rdbkit.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.rdbkit.cli.ManualPage.Example;
import io.rdbkit.cli.ManualPage.Kind;
import io.rdbkit.fixtures.Dumps;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Runs the manual's commands and Java examples, each page's in order and in a folder of its own, and compares what they
 * print with the page. A command must exit with 0 unless a comment on its line says "exit code N".
 */
class ManualTest {
    /** Pages whose examples their own modules run. */
    private static final Set<String> ELSEWHERE = Set.of("encodings.md", "spark.md");

    /** Flags of other programs. */
    private static final Set<String> FOREIGN_FLAGS = Set.of(
            "--appendonly", "--cluster", "--dir", "--enable-native-access", "--jars", "--pipe", "--quick", "--scan");

    private static final Pattern EXIT_CODE = Pattern.compile("#.*exit code (\\d)");

    @TempDir
    static Path store;

    @TempDir
    Path folder;

    static List<ManualPage> pages() throws IOException {
        return ManualPage.all();
    }

    static Stream<ManualPage> pagesForRdbkitAlone() throws IOException {
        return pagesWithExamples().filter(page -> !needsOtherPrograms(page));
    }

    static Stream<ManualPage> pagesWithOtherPrograms() throws IOException {
        return pagesWithExamples().filter(ManualTest::needsOtherPrograms);
    }

    private static Stream<ManualPage> pagesWithExamples() throws IOException {
        return pages().stream()
                .filter(page ->
                        !ELSEWHERE.contains(page.fileName()) && !page.examples().isEmpty());
    }

    private static boolean needsOtherPrograms(ManualPage page) {
        return page.examples().stream()
                .flatMap(example -> example.code().lines())
                .anyMatch(ManualShell::needsOtherPrograms);
    }

    @ParameterizedTest
    @MethodSource("pagesForRdbkitAlone")
    void examplesPrintWhatThePageShows(ManualPage page) throws Exception {
        assertThat(mismatches(page)).isEmpty();
    }

    @Tag("server")
    @Tag("process")
    @ParameterizedTest
    @MethodSource("pagesWithOtherPrograms")
    void soDoThoseWithServersAndOtherPrograms(ManualPage page) throws Exception {
        assertThat(mismatches(page)).isEmpty();
    }

    @Test
    void aWrongPageIsNoticed() throws Exception {
        ManualPage page = new ManualPage("docs/wrong.md", """
                ```console
                $ rdbkit verify dump.rdb
                dump.rdb is sound: ... keys, checksum valid.
                $ rdbkit verify dump.rdb
                dump.rdb is sound: 7 keys, checksum valid.
                ```

                | In a table | `rdbkit get dump.rdb absent` |

                ```java
                System.out.println("not shown");
                ```
                """);
        assertThat(mismatches(page)).hasSize(3);
    }

    private List<String> mismatches(ManualPage page) throws Exception {
        ManualFiles files = new ManualFiles(store);
        files.supply(page, folder);
        List<String> mismatches = new ArrayList<>();
        try (ManualServers servers = new ManualServers(page, folder, files)) {
            ManualShell shell = new ManualShell(folder, servers);
            for (Example example : page.examples()) {
                ManualShell.Result result = example.kind() == Kind.JAVA
                        ? new ManualShell.Result(0, ManualJava.run(example.code(), folder, servers))
                        : shell.run(example.code());
                Matcher exitCode = EXIT_CODE.matcher(example.code());
                if (result.exitCode() != (exitCode.find() ? Integer.parseInt(exitCode.group(1)) : 0)
                        || !example.matches(result.printed())) {
                    mismatches.add("%nIn %s, this exits with %d:%n$ %s%n%s"
                            .formatted(page, result.exitCode(), example.code(), result.printed()));
                }
            }
        }
        return mismatches;
    }

    @ParameterizedTest
    @MethodSource("pages")
    void everyLinkLeadsToAFileAndAHeadingAndEveryPageIsInTheReadme(ManualPage page) throws IOException {
        for (MatchResult link : Pattern.compile("]\\(([^)#:]*)(?:#([^)]*))?\\)")
                .matcher(page.text())
                .results()
                .toList()) {
            Path target = link.group(1).isEmpty() ? page.path() : page.path().resolveSibling(link.group(1));
            assertThat(target).exists();
            if (link.group(2) != null) {
                assertThat(anchors(target)).as("%s in %s", link.group(), page).contains(link.group(2));
            }
        }
        if (!page.name().equals("README.md")) {
            assertThat(Files.readString(Dumps.projectRoot().resolve("README.md")))
                    .contains("(" + page.name() + ")");
        }
    }

    private static Stream<String> anchors(Path page) throws IOException {
        return Files.readAllLines(page).stream()
                .filter(line -> line.matches("#+ .*"))
                .map(line -> line.toLowerCase(Locale.ROOT)
                        .replaceAll("^#+ |[^\\w -]", "")
                        .replace(' ', '-'));
    }

    @Test
    void everyFlagThatAPageMentionsExists() throws IOException {
        Set<String> known = new HashSet<>(FOREIGN_FLAGS);
        var rdbkit = Main.commandLine("");
        known.addAll(rdbkit.getCommandSpec().optionsMap().keySet());
        rdbkit.getSubcommands()
                .values()
                .forEach(command ->
                        known.addAll(command.getCommandSpec().optionsMap().keySet()));
        for (ManualPage page : pages()) {
            if (!ELSEWHERE.contains(page.fileName())) {
                assertThat(Pattern.compile("(?<![\\w-])--[a-z][a-z-]*")
                                .matcher(page.text())
                                .results())
                        .as(page.name())
                        .map(MatchResult::group)
                        .filteredOn(flag -> !known.contains(flag))
                        .isEmpty();
            }
        }
    }

    @Test
    void theGuidesStayShort() throws IOException {
        assertThat(pages().stream()
                        .filter(page -> page.name().matches("docs/[^/]*"))
                        .mapToInt(page -> page.text().split("\\s+", -1).length)
                        .sum())
                .isBetween(1, 4999);
    }
}
