package io.rdbkit.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.rdbkit.cli.view.Console;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** The command line in a process of its own, with a heap of 64 MiB. */
final class ChildJvm {
    /** What became of one of several commands that shared a process. */
    record Outcome(String command, int exitCode, String err) {}

    private ChildJvm() {}

    /** The wrapper is a command that ends by running its arguments, or nothing. */
    static ProcessBuilder of(List<String> wrapper, Class<?> main, List<String> arguments) {
        assertThat(Boolean.getBoolean("rdbkit.quick"))
                .as("a test that starts a JVM must have @Tag(\"process\")")
                .isFalse();
        List<String> command = new ArrayList<>(wrapper);
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.addAll(List.of("-Xmx64m", "-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1", "-XX:-UsePerfData"));
        command.addAll(List.of("-cp", System.getProperty("java.class.path"), main.getName()));
        command.addAll(arguments);
        return new ProcessBuilder(command);
    }

    /** Waits only so long that a hang fails the test. */
    static int exitCode(Process process) throws InterruptedException {
        if (!process.waitFor(5, TimeUnit.MINUTES)) {
            process.destroyForcibly();
            throw new AssertionError("the process hangs");
        }
        return process.exitValue();
    }

    /** Runs the commands one after another in one process, since starting it takes longer than they do. */
    static List<Outcome> runAll(List<String> wrapper, List<List<String>> commands, Path scratch)
            throws IOException, InterruptedException {
        Path script = Files.write(
                scratch.resolve("commands"),
                commands.stream().map(words -> String.join("\t", words)).toList());
        Path results = scratch.resolve("results");
        int exitCode = exitCode(of(wrapper, ChildJvm.class, List.of(script.toString()))
                .redirectErrorStream(true)
                .redirectOutput(results.toFile())
                .start());
        List<String> lines = Files.readAllLines(results).stream()
                .filter(line -> line.startsWith("exit\t"))
                .toList();
        assertThat(exitCode).as(Files.readString(results)).isZero();
        assertThat(lines).hasSameSizeAs(commands);
        return lines.stream()
                .map(line -> line.split("\t", 4))
                .map(parts -> new Outcome(parts[2], Integer.parseInt(parts[1]), parts[3]))
                .toList();
    }

    public static void main(String[] script) throws IOException {
        for (String line : Files.readAllLines(Path.of(script[0]))) {
            ByteArrayOutputStream err = new ByteArrayOutputStream();
            int exitCode = Main.run(
                    new Console(InputStream.nullInputStream(), OutputStream.nullOutputStream(), err),
                    line.split("\t", -1));
            String message = err.toString(UTF_8).replaceAll("\\s+", " ");
            System.out.println(String.join(
                    "\t",
                    "exit",
                    Integer.toString(exitCode),
                    line.replace('\t', ' '),
                    message.substring(0, Math.min(600, message.length()))));
        }
    }
}
