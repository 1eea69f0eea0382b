package io.rdbkit.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.tools.ToolProvider;

/** Compiles and runs one of the manual's Java examples, with its paths in a folder and its URLs at test servers. */
final class ManualJava {
    private static final String IMPORTS = Stream.concat(
                    Stream.of("reader", "converter", "inspector", "replay", "live")
                            .map(name -> "io.rdbkit." + name),
                    Stream.of("java.io", "java.nio.file", "java.time", "java.util"))
            .map(name -> "import " + name + ".*;")
            .collect(Collectors.joining());

    private ManualJava() {}

    /** Returns what it printed. */
    static String run(String statements, Path folder, ManualServers servers) throws Exception {
        String[] pieces = statements.split("\"", -1);
        for (int i = 0; i < pieces.length; i++) {
            if (pieces[i].contains(":/")) {
                pieces[i] = servers.standInFor(pieces[i]);
            }
        }
        String body = String.join("\"", pieces)
                .replace("Path.of(", "$folder.resolve(")
                .replaceAll("System\\.(out|err)", "\\$out");
        Path classes = Files.createTempDirectory(folder, ".classes");
        Path source = Files.writeString(
                classes.resolve("Example.java"),
                IMPORTS
                        + "public class Example { public static void run(Path $folder, PrintStream $out) throws Exception {\n"
                        + body + "}}");
        ByteArrayOutputStream printed = new ByteArrayOutputStream();
        int status = ToolProvider.getSystemJavaCompiler()
                .run(
                        null,
                        printed,
                        printed,
                        "-proc:none",
                        "-encoding",
                        "UTF-8",
                        "-cp",
                        System.getProperty("java.class.path"),
                        source.toString());
        assertThat(status).as("%s", printed).isZero();
        try (URLClassLoader loader =
                new URLClassLoader(new URL[] {classes.toUri().toURL()}, ManualJava.class.getClassLoader())) {
            loader.loadClass("Example")
                    .getMethod("run", Path.class, PrintStream.class)
                    .invoke(null, folder, new PrintStream(printed, true, UTF_8));
        }
        return servers.asOnThePage(printed.toString(UTF_8).replace(folder + "/", ""));
    }
}
