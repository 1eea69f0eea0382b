package io.rdbkit.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.rdbkit.fixtures.Dumps;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Compiles and runs the manual's Java examples, each page's in order, in a folder with the files that they name. */
class ManualTest {
    /** Pages whose examples their own modules run. */
    private static final Set<String> ELSEWHERE = Set.of("encodings.md", "spark.md");

    private static final Pattern EXAMPLE = Pattern.compile("```java\n(.*?)```", Pattern.DOTALL);
    private static final List<String> PACKAGES = List.of(
            "io.rdbkit.reader",
            "io.rdbkit.converter",
            "io.rdbkit.inspector",
            "io.rdbkit.replay",
            "io.rdbkit.live",
            "java.io",
            "java.nio.file",
            "java.time",
            "java.util");

    @TempDir
    Path folder;

    static List<Path> pages() throws IOException {
        List<Path> pages = new ArrayList<>(List.of(Dumps.projectRoot().resolve("README.md")));
        try (Stream<Path> docs = Files.list(Dumps.projectRoot().resolve("docs"))) {
            docs.filter(page -> page.toString().endsWith(".md")).sorted().forEach(pages::add);
        }
        return pages;
    }

    static List<Path> pagesWithExamples() throws IOException {
        List<Path> pages = new ArrayList<>();
        for (Path page : pages()) {
            if (!ELSEWHERE.contains(page.getFileName().toString())
                    && EXAMPLE.matcher(Files.readString(page)).find()) {
                pages.add(page);
            }
        }
        return pages;
    }

    @ParameterizedTest
    @MethodSource("pagesWithExamples")
    void everyExampleRuns(Path page) throws Exception {
        String imports =
                PACKAGES.stream().map(name -> "import " + name + ".*;\n").collect(Collectors.joining());
        String examples = EXAMPLE.matcher(Files.readString(page))
                .results()
                .map(example -> "{\n" + example.group(1) + "}\n")
                .collect(Collectors.joining());
        Files.writeString(
                folder.resolve("Examples.java"),
                imports + "class Examples { public static void main(String[] unused) throws Exception {\n" + examples
                        + "}}");
        for (String name : List.of("dump.rdb", "a.rdb", "b.rdb", "backups/dump.rdb")) {
            Files.createDirectories(folder.resolve(name).getParent());
            Files.copy(Dumps.named("redis-6.2/integers").path(), folder.resolve(name));
        }
        Process java = new ProcessBuilder(
                        ProcessHandle.current().info().command().orElseThrow(),
                        "-XX:TieredStopAtLevel=1",
                        "-cp",
                        System.getProperty("java.class.path"),
                        "Examples.java")
                .directory(folder.toFile())
                .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                .start();
        String errors = new String(java.getErrorStream().readAllBytes(), UTF_8);
        assertThat(java.waitFor()).as(errors).isZero();
    }

    @ParameterizedTest
    @MethodSource("pages")
    void everyLinkLeadsToAFileAndEveryPageIsInTheReadme(Path page) throws IOException {
        Pattern.compile("]\\(([^)#:]+)(#[^)]*)?\\)")
                .matcher(Files.readString(page))
                .results()
                .forEach(link -> assertThat(page.resolveSibling(link.group(1))).exists());
        if (page.getParent().endsWith("docs")) {
            assertThat(Files.readString(Dumps.projectRoot().resolve("README.md")))
                    .contains("(docs/" + page.getFileName() + ")");
        }
    }
}
