package io.rdbkit.inspector;

import static org.assertj.core.api.Assertions.assertThat;

import io.rdbkit.converter.ConvertOptions;
import io.rdbkit.converter.Converter;
import io.rdbkit.converter.LossKind;
import io.rdbkit.converter.Target;
import io.rdbkit.fixtures.Dump;
import io.rdbkit.fixtures.DumpRefusedException;
import io.rdbkit.fixtures.Dumps;
import io.rdbkit.fixtures.RedisServer;
import io.rdbkit.inspector.VerifyWarning.Kind;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.Source;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Changes one byte of a dump whose checksum is off, and has Redis 7.0 judge. Set rdbkit.mutations for a longer run. */
@Tag("server")
class VerifyMutationTest {
    private static final int COUNT = Integer.getInteger("rdbkit.mutations", 60);
    private static final int FIRST_SEED = Integer.getInteger("rdbkit.firstSeed", 0);
    private static final int MAX_DUMP_BYTES = 40_000;
    private static final Set<Kind> NOT_LOADABLE_EVERYWHERE =
            Set.of(Kind.MODULE_DATA, Kind.HIGH_DATABASES, Kind.TYPE_NEWER_THAN_HEADER);

    private static final String ONLY_VERIFY = "only verify refuses";

    /** The faults that Redis 7.0 loads: it makes a score or a version of what digits there are, takes a string's tag for a length, and ignores KeyDB's records. */
    private static final Pattern STRICTER_THAN_REDIS = Pattern.compile(String.join(
            "|",
            "a number for the score",
            "a length for the .*",
            "a snapshot, which starts with .*",
            "milliseconds for the member's expiry",
            "aux keydb-subexpire-when after .*"));

    @TempDir
    Path folder;

    @Test
    void refusesWhatRedisRefusesAndPassesAgainOnceConverted() throws IOException {
        List<Dump> dumps = Dumps.committed().stream()
                .filter(dump -> dump.version() <= 10 && dump.bytes().length <= MAX_DUMP_BYTES)
                .toList();
        Map<String, Integer> outcomes = new TreeMap<>();
        List<String> failures = new ArrayList<>();
        for (int seed = FIRST_SEED; seed < FIRST_SEED + COUNT; seed++) {
            SplittableRandom random = new SplittableRandom(seed);
            Dump dump = dumps.get(random.nextInt(dumps.size()));
            byte[] bytes = dump.bytes();
            int end = bytes.length - (dump.version() >= 5 ? Long.BYTES : 0);
            Arrays.fill(bytes, end, bytes.length, (byte) 0);
            int at = random.nextInt(end);
            bytes[at] ^= (byte) (random.nextBoolean() ? 1 << random.nextInt(8) : random.nextInt(1, 256));
            String outcome = judge(Files.write(folder.resolve("mutant.rdb"), bytes));
            if (outcome.startsWith("FAILED")) {
                failures.add("seed " + seed + ", " + dump + " at " + at + ": " + outcome);
            }
            outcomes.merge(outcome, 1, Integer::sum);
        }
        System.out.println(COUNT + " mutations of " + dumps.size() + " dumps: " + outcomes);
        assertThat(failures).isEmpty();
        assertThat(outcomes).containsKeys("both refuse", "both accept");
        assertThat(outcomes.getOrDefault(ONLY_VERIFY, 0)).isLessThanOrEqualTo(COUNT / 10);
    }

    private String judge(Path mutant) throws IOException {
        String refusal = refusalByRedis(mutant);
        VerifyReport report;
        try {
            report = Verifier.verify(Source.of(mutant), VerifyOptions.defaults());
        } catch (RdbException e) {
            if (!refusal.isEmpty()) {
                return "both refuse";
            }
            return STRICTER_THAN_REDIS.matcher(e.expected()).matches()
                    ? ONLY_VERIFY
                    : "FAILED, as Redis loads it: " + e.getMessage();
        }
        try {
            for (String target : List.of("redis-2.8", "redis-7.0", "redis-8.8")) {
                ConvertOptions options = ConvertOptions.defaults()
                        .withTarget(Target.parse(target))
                        .withAllowedLosses(List.of(LossKind.values()));
                Path output = folder.resolve("converted.rdb");
                Converter.convert(mutant, output, ConversionCheck.addTo(options, Source.of(mutant)));
                Files.delete(output);
            }
        } catch (IOException e) {
            return "FAILED once converted: " + e.getMessage();
        }
        if (refusal.isEmpty()) {
            return "both accept";
        }
        if (report.warnings().stream().anyMatch(warning -> NOT_LOADABLE_EVERYWHERE.contains(warning.kind()))) {
            return "Redis refuses, verify warns";
        }
        // That is no damage, but a sound file for a later server.
        return refusal.contains("Can't handle RDB format version") ? "header of a later version" : "FAILED: " + refusal;
    }

    private static String refusalByRedis(Path file) {
        try {
            RedisServer.load("redis-7.0", file, "crash-log-enabled no").close();
            return "";
        } catch (DumpRefusedException e) {
            return String.valueOf(e.getMessage());
        }
    }
}
