package io.rdbkit.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.rdbkit.cli.ChildJvm.Outcome;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Every command on every hostile file, with a heap of 64 MiB. */
@Tag("process")
class HostileInputTest {
    /** These decode every element. */
    private static final String DECODING_COMMANDS =
            "verify,diff,export --format jsonl,export --format csv,export --format resp,memory,report,get k,grep absent,explain";

    private static final Map<String, List<Outcome>> OUTCOMES = new HashMap<>();

    @BeforeAll
    static void runEveryCommand(@TempDir Path scratch) throws IOException, InterruptedException {
        Map<String, Map<String, byte[]>> groups = Map.of(
                "unreadable",
                HostileFiles.unreadable(),
                "bombs",
                HostileFiles.bombs(),
                "passable",
                HostileFiles.passable());
        List<String> uses = new ArrayList<>(EveryCommand.uses());
        uses.add("explain IN");
        List<List<String>> commands = new ArrayList<>();
        List<String> groupOfCommand = new ArrayList<>();
        for (var group : groups.entrySet()) {
            for (var file : group.getValue().entrySet()) {
                Path input =
                        Files.createDirectory(scratch.resolve(file.getKey())).resolve("dump.rdb");
                Files.write(input, file.getValue());
                for (String use : uses) {
                    commands.add(EveryCommand.arguments(use, input, scratch.resolve("out" + commands.size())));
                    groupOfCommand.add(group.getKey());
                }
            }
        }
        for (byte[] lines : HostileFiles.endlessLines()) {
            Path input = Files.write(scratch.resolve("lines" + commands.size()), lines);
            commands.add(EveryCommand.arguments("import IN OUT", input, scratch.resolve("out" + commands.size())));
            groupOfCommand.add("unreadable");
        }
        List<Outcome> outcomes = ChildJvm.runAll(List.of(), commands, scratch);
        for (int i = 0; i < outcomes.size(); i++) {
            OUTCOMES.computeIfAbsent(groupOfCommand.get(i), group -> new ArrayList<>())
                    .add(outcomes.get(i));
        }
    }

    private static List<Outcome> outcomes(String group, Predicate<Outcome> isWrong) {
        assertThat(OUTCOMES.get(group)).isNotEmpty();
        return OUTCOMES.get(group).stream().filter(isWrong).toList();
    }

    @Test
    void noCommandIsLeftOut() {
        assertThat(Stream.concat(
                        EveryCommand.uses().stream().map(EveryCommand::nameIn),
                        EveryCommand.WITHOUT_A_SNAPSHOT.stream()))
                .containsAll(EveryCommand.names());
    }

    @Test
    void hugeClaimsAreRefused() {
        // Going on after damage is what salvage is for.
        assertThat(outcomes(
                        "unreadable",
                        run -> run.exitCode() != ExitCode.BAD_INPUT
                                && !run.command().startsWith("salvage")))
                .isEmpty();
    }

    @Test
    void whatWouldFillTheHeapIsRefusedWithAdvice() {
        assertThat(outcomes(
                        "bombs",
                        run -> run.command().startsWith("convert") && !run.err().contains("give Java more memory")))
                .isEmpty();
    }

    /** A command refuses a false claim if it looks inside that value, and must go past it if it does not. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            array-index          | ''                                             | true
            function-appetite    | ''                                             | true
            function-patterns    | verify,export --format resp                    | true
            high-database        | ''                                             | false
            intset-count         | DECODING                                       | false
            resize-hint          | verify                                         | false
            stream-fields        | DECODING,convert,split --by-db,merge,info      | true
            stream-length        | verify                                         | true
            stream-shared-fields | DECODING                                       | true
            ziplist-entry        | DECODING,convert,split --by-db,merge           | false
            """)
    void eachCommandPassesOrRefusesAFalseClaimAsListed(String file, String refusers, boolean isTooNewForRedis28) {
        List<String> refusing =
                List.of(refusers.replace("DECODING", DECODING_COMMANDS).split(",", -1));
        List<Outcome> runs = outcomes("passable", run -> run.command().contains(File.separator + file));
        assertThat(runs).hasSize(EveryCommand.uses().size() + 1);
        assertThat(HostileFiles.passable())
                .as("files, each of which needs a row here")
                .hasSize(10);
        for (Outcome run : runs) {
            String use = run.command().replaceAll(" (-o )?/\\S*", "");
            boolean findsNothing =
                    use.matches("diff|.* absent") || (use.equals("get k") && file.startsWith("function"));
            int expected = findsNothing ? ExitCode.DIFFERENT : ExitCode.DONE;
            if (refusing.contains(use) || (use.equals("batch") && refusing.contains("convert"))) {
                expected = ExitCode.BAD_INPUT;
            } else if (use.endsWith("redis-2.8") && isTooNewForRedis28) {
                expected = ExitCode.DATA_LOSS;
            }
            assertThat(run.exitCode()).as("%s: %s", use, run.err()).isEqualTo(expected);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"unreadable", "bombs", "passable"})
    void nothingCrashesOrRunsOutOfMemory(String group) {
        Set<Integer> orderly = Set.of(ExitCode.DONE, ExitCode.DIFFERENT, ExitCode.BAD_INPUT, ExitCode.DATA_LOSS);
        assertThat(outcomes(
                        group,
                        run -> !orderly.contains(run.exitCode()) || run.err().contains("ran out of memory")))
                .isEmpty();
    }
}
