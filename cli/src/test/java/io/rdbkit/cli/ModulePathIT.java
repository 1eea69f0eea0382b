package io.rdbkit.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.rdbkit.fixtures.Dumps;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A user's own module, compiled and run against the built libraries on the module path. */
@Tag("process")
class ModulePathIT {
    private static final Pattern NOT_THE_LIBRARYS = Pattern.compile(
            "junit|assertj|opentest|apiguardian|archunit|byte-buddy|surefire|picocli|progressbar|fixtures|[/\\\\]cli[/\\\\]");

    @Test
    void aModuleCanUseTheLibraryAndNothingInternal(@TempDir Path folder) throws Exception {
        String modulePath = Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator, -1))
                .filter(entry -> entry.endsWith(".jar")
                        && !NOT_THE_LIBRARYS.matcher(entry).find())
                .collect(Collectors.joining(File.pathSeparator));
        Files.writeString(
                folder.resolve("module-info.java"),
                "module app { requires io.rdbkit.inspector; requires io.rdbkit.replay; requires io.rdbkit.live; }");
        Files.writeString(folder.resolve("App.java"), """
                package app;
                import io.rdbkit.converter.*;
                import io.rdbkit.inspector.*;
                import io.rdbkit.reader.*;
                import java.nio.file.Path;
                import java.util.List;
                public class App {
                    public static void main(String[] dump) throws Exception {
                        for (String name : List.of("new.rdb.gz", "new.rdb.zst", "new.rdb.lz4", "new.rdb.xz", "new.rdb.bz2")) {
                            Converter.convert(Path.of(dump[0]), Path.of(name), ConvertOptions.defaults());
                            System.out.println(Differ.diff(Path.of(dump[0]), Path.of(name), DiffOptions.defaults(), found -> {}).isEqual());
                        }
                        System.out.println(HtmlReporter.write(Path.of(dump[0]), Path.of("page.html"), MemoryOptions.defaults()) != null);
                        System.out.println(Searcher.search(Source.of(Path.of(dump[0])), SearchOptions.ofExpressions(List.of(".")), hit -> {}).hitCount() > 0);
                    }
                }
                """);
        Files.writeString(
                folder.resolve("Prying.java"),
                "package app; class Prying { io.rdbkit.reader.decode.RecordDecoder decoder; }");
        Path bin = Path.of(System.getProperty("java.home"), "bin");

        Shell.run(
                        folder,
                        Map.of(),
                        bin.resolve("javac"),
                        "-p",
                        modulePath,
                        "-d",
                        "classes",
                        "module-info.java",
                        "App.java")
                .exits(0);
        Shell run = Shell.run(
                folder,
                Map.of(),
                bin.resolve("java"),
                "-p",
                modulePath + File.pathSeparator + "classes",
                "-m",
                "app/app.App",
                Dumps.named("redis-6.2/basic").path());
        assertThat(run.exits(0).out().lines()).hasSize(7).containsOnly("true");
        assertThat(Shell.run(
                                folder,
                                Map.of(),
                                bin.resolve("javac"),
                                "-p",
                                modulePath,
                                "-d",
                                "classes",
                                "module-info.java",
                                "Prying.java")
                        .exits(1)
                        .err())
                .contains("not visible");
    }
}
