package io.rdbkit.live;

import static io.rdbkit.live.Loads.CHECKED;
import static io.rdbkit.live.Loads.lists;
import static io.rdbkit.live.Loads.load;
import static io.rdbkit.live.Loads.source;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.rdbkit.fixtures.RedisCluster;
import io.rdbkit.fixtures.RedisServer;
import io.rdbkit.reader.UsageException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** URLs, passwords and TLS. */
class ConnectionTest {
    private static final LoadOptions AGAIN = CHECKED.withOnExisting(OnExisting.REPLACE);

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({
        "redis://cache.example, redis://cache.example:6379",
        "' REDIS://me:p@ss:word@cache.example:7000/0 ', redis://cache.example:7000",
        "valkeys://:secret@[::1]/?timeout=2.5&read=scan, rediss://[::1]:6379",
        "unix://me:secret@/run/a%20b.sock?password_env=X, unix:///run/a b.sock"
    })
    void aUrlIsShownWithoutItsLoginAndParameters(String url, String shown) {
        assertThat(Server.at(url)).hasToString(shown);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "redis://",
                "redis://:secret@",
                "redis://me:secret",
                "redis://secret:12/34@host",
                "redis://secret:1?cacert=x@host",
                "redis://:sec#secret@host",
                "redis://:secret@host:65536",
                "redis://:secret@host/3",
                "redis://host?password=secret",
                "redis://:secret@host?cacert=ca.pem",
                "redis://:secret@host?timeout=0",
                "redis://:secret@host?read=secret",
                "redis://host?timeout=1&timeout=2",
                "unix://secret/run/redis.sock",
                "http://:secret@host"
            })
    void aMalformedUrlIsRefusedWithoutBeingQuoted(String url) {
        assertThatThrownBy(() -> Server.at(url))
                .isInstanceOf(UsageException.class)
                .hasNoCause()
                .message()
                .doesNotContain("secret");
    }

    @Test
    void aServerThatIsNotThereIsNamed() {
        String url = "unix://" + folder.resolve("absent.sock");
        assertThatThrownBy(() -> Server.at(url).read())
                .isInstanceOf(ServerException.class)
                .hasMessageStartingWith(url + " cannot be reached");
    }

    @Test
    @Tag("server")
    void aPasswordComesFromTheUrlAFileOrTheCaller() throws IOException {
        String password = "p@ss/w:rd+\u00e9";
        String escaped = "p%40ss%2Fw:rd+%C3%A9";
        try (RedisServer server = Loads.start("redis-7.0")) {
            server.call("ACL", "SETUSER", "me", "on", (">" + password).getBytes(UTF_8), "~*", "+@all");
            server.call("CONFIG", "SET", "requirepass", "secret");
            Path file = folder.resolve("password");
            for (byte[] content : List.of(
                    password.getBytes(UTF_8),
                    ("\ufeff" + password + "\r\n").getBytes(UTF_8),
                    (password + "\n").getBytes(UTF_16))) {
                Files.write(file, content);
                load(source(lists("l", 1)), server.url("me@") + "?password-file=" + file, AGAIN);
            }
            load(source(lists("l", 2)), server.url("me:" + escaped + "@"), AGAIN);
            load(source(lists("l", 3)), server.url(":secret@"), AGAIN);
            Loader.load(source(lists("l", 4)), Server.at(server.url("me@")).withPassword(password), AGAIN);
            assertThat(server.jedis().dbSize()).isEqualTo(4);
            assertThatThrownBy(() -> Server.at(server.url()).read()).hasMessageContaining("needs a password");
            assertThatThrownBy(() -> Server.at(server.url("me:mistaken@")).read())
                    .isInstanceOf(ServerException.class)
                    .hasMessageContaining("refused the user or password: \"WRONGPASS")
                    .hasMessageNotContaining("mistaken");
        }
    }

    @Test
    @Tag("server")
    @Tag("process")
    void tlsChecksTheAuthorityAndTheHostAndShowsTheClientsCertificate() throws IOException, InterruptedException {
        String curve = "-newkey ec -pkeyopt ec_paramgen_curve:prime256v1";
        for (String authority : List.of("ca", "other")) {
            openssl("req -x509 -nodes " + curve + " -subj /CN=" + authority + " -keyout " + authority + ".key -out "
                    + authority + ".pem");
        }
        certify("server", curve + " -addext subjectAltName=IP:127.0.0.1");
        certify("ec", curve);
        certify("rsa", "-newkey rsa:2048");
        openssl("pkey -traditional -in ec.key -out old-ec.key");
        openssl("pkey -traditional -in rsa.key -out old-rsa.key");
        Files.writeString(
                folder.resolve("both.pem"),
                (Files.readString(folder.resolve("ec.key")) + Files.readString(folder.resolve("ec.pem")))
                        .replace("\n", "\r\n"));
        int port = RedisCluster.freePort();
        try (RedisServer server = Loads.start(
                "redis-7.0",
                "tls-port " + port,
                "tls-cert-file " + folder.resolve("server.pem"),
                "tls-key-file " + folder.resolve("server.key"),
                "tls-ca-cert-file " + folder.resolve("ca.pem"))) {
            String address = "127.0.0.1:" + port + "?cacert=" + folder.resolve("ca.pem");
            String client = "&cert=" + folder.resolve("both.pem");
            for (String key : List.of("rsa", "old-rsa", "old-ec")) {
                String own = "&cert=" + folder.resolve(key.replace("old-", "") + ".pem") + "&key="
                        + folder.resolve(key + ".key");
                Loader.dryRun(source(lists("l", 1)), Server.at("rediss://" + address + own), AGAIN);
            }
            load(source(lists("l", 5000)), "rediss://" + address + client, CHECKED);
            assertThat(server.jedis().dbSize()).isEqualTo(5000);
            try (ServerSnapshot snapshot =
                    Server.at("rediss://" + address + client).read()) {
                assertThat(Loads.differences(source(lists("l", 5000)), snapshot))
                        .isEmpty();
            }
            assertRefused("rediss://" + address, "client certificate");
            assertRefused("rediss://" + address.replace("ca.pem", "other.pem") + client, "is not trusted");
            assertRefused("rediss://127.0.0.1:" + port, "is not trusted");
            assertRefused("rediss://" + address.replace("127.0.0.1", "localhost") + client, "localhost found");
            assertRefused("redis://127.0.0.1:" + port, "rediss://");
        }
    }

    private static void assertRefused(String url, String message) {
        assertThatThrownBy(() -> Server.at(url).read())
                .isInstanceOf(ServerException.class)
                .hasMessageContaining(message);
    }

    private void certify(String name, String options) throws IOException, InterruptedException {
        openssl("req -x509 -nodes -CA ca.pem -CAkey ca.key " + options + " -subj /CN=" + name + " -keyout " + name
                + ".key -out " + name + ".pem");
    }

    private void openssl(String arguments) throws IOException, InterruptedException {
        List<String> command = new ArrayList<>(List.of("openssl"));
        command.addAll(List.of(arguments.split(" ")));
        Process process = new ProcessBuilder(command)
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .start();
        String output = new String(process.getInputStream().readAllBytes(), UTF_8);
        assertThat(process.waitFor()).as(output).isZero();
    }
}
