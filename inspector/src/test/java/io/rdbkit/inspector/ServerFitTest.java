package io.rdbkit.inspector;

import static io.rdbkit.inspector.SnapshotInfoTest.read;
import static org.assertj.core.api.Assertions.assertThat;

import io.rdbkit.converter.ConvertOptions;
import io.rdbkit.converter.Converter;
import io.rdbkit.fixtures.Dump;
import io.rdbkit.fixtures.DumpRefusedException;
import io.rdbkit.fixtures.Dumps;
import io.rdbkit.fixtures.RdbBuilder;
import io.rdbkit.fixtures.RedisServer;
import io.rdbkit.fixtures.Servers;
import io.rdbkit.inspector.ServerFit.Verdict;
import io.rdbkit.reader.Source;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class ServerFitTest {
    @TempDir
    Path folder;

    static ServerFit fit(SnapshotInfo info, String server) {
        return info.servers().stream()
                .filter(fit -> fit.server().name().equals(server))
                .findFirst()
                .orElseThrow();
    }

    private static Verdict verdict(String dump, String server) throws IOException {
        return fit(read(Dumps.named(dump).path()), server).verdict();
    }

    static List<String> servers() {
        return Servers.all();
    }

    @Tag("server")
    @ParameterizedTest
    @MethodSource("servers")
    void aRealServerAgreesWithEachYesAndNo(String server) throws IOException {
        List<Path> files = new ArrayList<>();
        for (String name : List.of(
                "redis-2.4/basic",
                "redis-3.2/basic",
                "redis-6.2/lfu",
                "redis-6.2/dead-stream-node",
                "redis-7.0/functions",
                "redis-7.2/streams",
                "redis-7.4/cluster",
                "redis-8.8/arrays",
                "redis-8.8/backlen",
                "valkey-9.1/field-ttl",
                "valkey-8.0/valkey-function")) {
            files.add(Dumps.named(name).path());
        }
        // Headers that were edited by hand: what counts then is what the file really holds.
        for (String name : List.of(
                "redis-6.2/basic",
                "redis-7.0/basic",
                "redis-7.0/functions",
                "redis-7.2/basic",
                "valkey-8.0/valkey-function")) {
            byte[] bytes = Dumps.named(name).bytes();
            byte[] edited = RdbBuilder.redis(6)
                    .raw(Arrays.copyOfRange(bytes, 9, bytes.length - 9))
                    .end();
            files.add(Files.write(folder.resolve(name.replace('/', '-')), edited));
        }
        for (Path file : files) {
            ServerFit fit = fit(read(file), server);
            assertThat(fit.verdict())
                    .as("%s: %s", file, fit.reasons())
                    .isEqualTo(loads(server, file) ? Verdict.YES : Verdict.NO);
        }
    }

    private static boolean loads(String server, Path file) {
        try {
            RedisServer.load(server, file).close();
            return true;
        } catch (DumpRefusedException e) {
            return false;
        }
    }

    @Test
    void isSureOfADisputedBackLengthOnlyWhereNoPatchCanChangeIt() throws IOException {
        assertThat(verdict("redis-7.4/backlen", "redis-8.6")).isEqualTo(Verdict.MAYBE);
        assertThat(verdict("redis-7.4/backlen", "redis-8.8")).isEqualTo(Verdict.NO);
        assertThat(verdict("redis-8.8/backlen", "redis-8.8")).isEqualTo(Verdict.YES);
        assertThat(verdict("redis-8.8/backlen", "redis-8.10")).isEqualTo(Verdict.YES);
    }

    @Test
    void valkeyRefusesLaterRedisAndRedisRefusesValkey() throws IOException {
        assertThat(verdict("redis-7.4/empty", "valkey-9.1")).isEqualTo(Verdict.NO);
        assertThat(verdict("redis-7.2/basic", "valkey-9.1")).isEqualTo(Verdict.YES);
        assertThat(read(RdbBuilder.valkey(80).end()).servers())
                .filteredOn(fit -> fit.verdict() == Verdict.YES)
                .extracting(fit -> fit.server().name())
                .containsExactly("valkey-9.0", "valkey-9.1", "valkey-9.2");
    }

    @Test
    void namesWhatAServerNeedsOrLeavesOut() throws IOException {
        assertThat(fit(read(RdbBuilder.redis(9).selectDb(16).end()), "redis-7.0")
                        .reasons())
                .containsExactly("needs `databases` above 16");
        byte[] importing = RdbBuilder.valkey(80)
                .u8(243)
                .str("job")
                .len(1)
                .len(3000)
                .len(3999)
                .end();
        assertThat(fit(read(importing), "valkey-9.1").reasons())
                .containsExactly("crashes on slot imports without `cluster-enabled yes`");
        assertThat(fit(read(Dumps.appendOnlyFile().path()), "redis-7.0").reasons())
                .containsExactly("skips the later commands without `appendonly yes`");
        assertThat(fit(read(Dumps.named("keydb/member-expiry").path()), "redis-7.4")
                        .reasons())
                .containsExactly("drops KeyDB's expiries of fields and members");
    }

    @Test
    void predictsTheLossesOfEveryConversion() throws IOException {
        List<Dump> dumps = new ArrayList<>(Dumps.committed());
        dumps.add(Dumps.appendOnlyFile());
        for (Dump dump : dumps) {
            for (ServerFit fit : read(dump.path()).servers()) {
                ConvertOptions options =
                        ConvertOptions.defaults().withTarget(fit.server()).withLzf(false);
                assertThat(fit.losses())
                        .as("%s for %s", dump, fit.server())
                        .usingRecursiveFieldByFieldElementComparatorIgnoringFields("elementCount")
                        .isEqualTo(Converter.dryRun(Source.of(dump.path()), options)
                                .losses());
            }
        }
    }
}
