package io.rdbkit.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.rdbkit.cli.view.Console;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;

/**
 * As much of a shell as the manual needs: quotes, variables, globs, pipes and {@code >}. It runs rdbkit in this process,
 * since a JVM for each command would take minutes.
 */
final class ManualShell {
    /** These build, install or measure the project. ArchiveIT, LauncherIT and CI itself stand for them. */
    private static final Pattern BUILDS =
            Pattern.compile("(\\./run-tests|\\./make-archive|benchmarks/run|mvn|java|tar|ln|man|source)( .*)?");

    private static final Set<String> OTHER_PROGRAMS = Set.of("cp", "mkdir", "jq");
    private static final Pattern WORD = Pattern.compile("#.*|(?:'[^']*'|\"[^\"]*\"|[^\\s'\"])+");
    private static final Pattern QUOTED = Pattern.compile("'([^']*)'|\"([^\"]*)\"");
    private static final Pattern FILE_NAME =
            Pattern.compile("\\w[\\w./-]*(\\.(rdb|aof|gz|zst|csv|html|jsonl?|resp|txt)|/)|shards|converted|snapshots");

    private final Path folder;
    private final ManualServers servers;
    private final Map<String, String> variables = new HashMap<>();

    /** What a terminal would show, and the highest exit code of a pipe's commands. */
    record Result(int exitCode, String printed) {}

    ManualShell(Path folder, ManualServers servers) {
        this.folder = folder;
        this.servers = servers;
    }

    static boolean needsOtherPrograms(String line) {
        return Stream.of(line.split(" \\| ", -1))
                .anyMatch(command -> command.matches("(\\w+-(cli|server)|" + String.join("|", OTHER_PROGRAMS) + ") .*")
                        || command.contains("://"));
    }

    Result run(String line) throws IOException, InterruptedException {
        if (BUILDS.matcher(line).matches()) {
            return new Result(0, "");
        }
        List<List<String>> pipe = parse(line);
        ByteArrayOutputStream terminal = new ByteArrayOutputStream();
        byte[] passed = new byte[0];
        int exitCode = 0;
        for (int i = 0; i < pipe.size(); i++) {
            List<String> words = pipe.get(i);
            int redirection = words.indexOf(">");
            boolean isShown = i == pipe.size() - 1 && redirection < 0;
            ByteArrayOutputStream out = isShown ? terminal : new ByteArrayOutputStream();
            List<String> command = redirection < 0 ? words : words.subList(0, redirection);
            exitCode = Math.max(exitCode, command.isEmpty() ? 0 : start(command, passed, out, terminal));
            passed = out.toByteArray();
            if (redirection >= 0) {
                Files.write(folder.resolve(words.get(redirection + 1)), passed);
            }
        }
        return new Result(exitCode, servers.asOnThePage(terminal.toString(UTF_8).replace(folder + "/", "")));
    }

    private List<List<String>> parse(String line) throws IOException {
        List<List<String>> pipe = new ArrayList<>(List.of(new ArrayList<>()));
        for (Matcher token = WORD.matcher(line); token.find() && !token.group().startsWith("#"); ) {
            List<String> words = pipe.get(pipe.size() - 1);
            String word = QUOTED.matcher(token.group())
                    .replaceAll(quoted -> Matcher.quoteReplacement(
                            quoted.group(1) != null
                                    ? quoted.group(1)
                                    : variables.getOrDefault(quoted.group(2), quoted.group(2))));
            if (token.group().equals("|")) {
                pipe.add(new ArrayList<>());
            } else if (words.isEmpty() && word.matches("export|\\w+=.*")) {
                variables.put("$" + word.split("=", 2)[0], word.substring(word.indexOf('=') + 1));
            } else if (word.equals(token.group()) && word.contains("*")) {
                words.addAll(expand(word));
            } else {
                words.add(word);
            }
        }
        return pipe;
    }

    private List<String> expand(String glob) throws IOException {
        Path pattern = folder.resolve(glob);
        List<String> paths = new ArrayList<>();
        try (DirectoryStream<Path> found = Files.newDirectoryStream(
                pattern.getParent(), pattern.getFileName().toString())) {
            found.forEach(path -> paths.add(path.toString()));
        }
        assertThat(paths).as(glob).isNotEmpty();
        return paths.stream().sorted().toList();
    }

    private int start(List<String> words, byte[] in, OutputStream out, OutputStream terminal)
            throws IOException, InterruptedException {
        String program = words.get(0);
        List<String> arguments = words.subList(1, words.size());
        switch (program) {
            case "rdbkit", "./rdbkit" -> {
                return Main.run(new Console(new ByteArrayInputStream(in), out, terminal), localize(arguments));
            }
            case "redis-server", "valkey-server" -> {
                servers.start(program, arguments);
                return 0;
            }
            case "redis-cli" -> {
                return spawn(servers.client(arguments, out == terminal), in, out);
            }
            default -> {
                assertThat(program).as("a program that the manual's test knows").isIn(OTHER_PROGRAMS);
                return spawn(words, in, out);
            }
        }
    }

    /** This process cannot change its folder, so files get their whole path. Every URL becomes a test server's. */
    private String[] localize(List<String> arguments) throws IOException {
        String[] local = arguments.toArray(String[]::new);
        for (int i = 1; i < local.length; i++) {
            if (local[i].contains(":/")) {
                local[i] = servers.standInFor(local[i]);
            } else if (!local[i - 1].equals("--member")
                    && (FILE_NAME.matcher(local[i]).matches() || Files.exists(folder.resolve(local[i])))) {
                local[i] = folder.resolve(local[i]).toString();
            }
        }
        return local;
    }

    private int spawn(List<String> command, byte[] in, OutputStream out) throws IOException, InterruptedException {
        Process process;
        try {
            process = new ProcessBuilder(command)
                    .directory(folder.toFile())
                    .redirectInput(Files.write(folder.resolve(".pipe"), in).toFile())
                    .redirectErrorStream(true)
                    .start();
        } catch (IOException e) {
            return Assumptions.abort(command.get(0) + " is not installed");
        }
        process.getInputStream().transferTo(out);
        return ChildJvm.exitCode(process);
    }
}
