package io.rdbkit.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.rdbkit.fixtures.Dumps;
import io.rdbkit.fixtures.RedisCluster;
import io.rdbkit.fixtures.RedisServer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The archive for Linux, unpacked somewhere else than it was made, on a path that has no Java. */
@Tag("process")
@EnabledOnOs(OS.LINUX)
class ArchiveIT {
    private static final Path DUMP = Dumps.named("redis-6.2/basic").path();

    @TempDir
    static Path folder;

    private static Path launcher;
    private static Map<String, String> withoutJava;

    @BeforeAll
    static void makeAndUnpack() throws IOException, InterruptedException {
        String name = "rdbkit-" + System.getProperty("rdbkit.version");
        Path portable = Files.copy(
                Dumps.projectRoot().resolve("cli/target/" + name + ".tar.gz"), folder.resolve(name + ".tar.gz"));
        String archive = Shell.run(
                        folder,
                        Map.of("JAVA_HOME", System.getProperty("java.home")),
                        Dumps.projectRoot().resolve("make-archive"),
                        portable)
                .exits(0)
                .out()
                .strip();
        assertThat(archive).matches(".*/" + name + "-linux-\\w+\\.tar\\.gz");
        Path home = Files.createDirectory(folder.resolve("some where"));
        Shell.run(home, Map.of(), "tar", "-xzf", archive).exits(0);
        launcher = home.resolve(name + "/bin/rdbkit");

        Path bin = Files.createDirectory(folder.resolve("bin"));
        for (String program : List.of("bash", "wc")) {
            Files.createSymbolicLink(
                    bin.resolve(program),
                    Path.of(Shell.run(folder, Map.of(), "sh", "-c", "command -v " + program)
                            .out()
                            .strip()));
        }
        withoutJava = Map.of("PATH", bin.toString(), "JAVA_HOME", "");
    }

    private static Shell rdbkit(Object... arguments) throws IOException, InterruptedException {
        return Shell.run(
                folder,
                withoutJava,
                Stream.concat(Stream.of(launcher), Stream.of(arguments)).toArray());
    }

    @ParameterizedTest
    @ValueSource(strings = {"", ".gz", ".zst", ".lz4", ".xz", ".bz2"})
    void convertsAndChecks(String extension) throws Exception {
        assertThat(rdbkit("convert", DUMP, "new.rdb" + extension, "--check")
                        .exits(0)
                        .err())
                .contains("20 keys", "listpack");
    }

    @Test
    void startsFromTheCacheThatCameWithIt() throws Exception {
        Map<String, String> logging = new HashMap<>(withoutJava);
        logging.put("JAVA_OPTS", "-Xlog:class+load:stderr");
        assertThat(Shell.run(folder, logging, launcher, "info", DUMP).exits(0).err())
                .contains("io.rdbkit.cli.Main source: shared objects file");
    }

    @Test
    @Tag("server")
    void loadsAServerOverTls() throws Exception {
        Shell.run(folder, Map.of(), (Object[])
                        ("openssl req -x509 -nodes -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -subj /CN=test"
                                        + " -addext subjectAltName=IP:127.0.0.1 -keyout key.pem -out cert.pem")
                                .split(" ", -1))
                .exits(0);
        int port = RedisCluster.freePort();
        Path certificate = folder.resolve("cert.pem");
        try (RedisServer server = RedisServer.start(
                "redis-7.0",
                "tls-port " + port,
                "tls-auth-clients no",
                "repl-diskless-sync-delay 0",
                "tls-cert-file " + certificate,
                "tls-key-file " + folder.resolve("key.pem"))) {
            Shell run = rdbkit("load", DUMP, "rediss://127.0.0.1:" + port + "?cacert=" + certificate, "--check")
                    .exits(0);
            assertThat(run.err()).doesNotContain("SLF4J");
            assertThat(server.jedis().dbSize()).isPositive();
        }
    }
}
