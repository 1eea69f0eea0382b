package io.rdbkit.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.rdbkit.fixtures.ApiListing;
import io.rdbkit.fixtures.Dumps;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Holds the fields that each command's {@code --json} gives for a range of inputs against {@code api/json.txt}. */
class JsonSurfaceTest {
    private static final List<String> DUMPS = List.of(
            "redis-6.2/basic", "redis-6.2/lfu", "redis-7.4/field-ttl", "redis-7.4/cluster", "redis-8.8/vector-set");
    private static final List<String> MORE_USES = List.of(
            "convert IN OUT --to redis-2.8 --allow-loss all",
            "batch FOLDER OUT --to redis-2.8",
            "batch FOLDER OUT --to redis-2.8 --allow-loss all",
            "split IN OUT --shards 2 --db 0",
            "verify IN --all",
            "explain IN --offset 200");

    @TempDir
    Path folder;

    private final Set<String> lines = new TreeSet<>();

    @Test
    void everyReportIsAsListed() throws IOException {
        for (String dump : DUMPS) {
            runEveryCommand(Dumps.named(dump).bytes());
        }
        runEveryCommand(Arrays.copyOf(Dumps.named(DUMPS.get(0)).bytes(), 20_000));
        byte[] text =
                Run.of("export", Dumps.named(DUMPS.get(2)).path()).output().toByteArray();
        add("import", Run.withInput(text, "import", "-", folder.resolve("new.rdb"), "--json"));
        add("import", Run.withInput(text, "import", "-", folder.resolve("old.rdb"), "--to", "6.2", "--json"));
        add("targets", Run.of("targets", "--json"));

        assertThat(lines.stream().map(EveryCommand::nameIn)).containsAll(EveryCommand.names());
        new ApiListing("json.txt").assertLists(lines);
    }

    private void runEveryCommand(byte[] snapshot) throws IOException {
        Path input = Files.write(Files.createTempDirectory(folder, "in").resolve("dump.rdb"), snapshot);
        for (String use :
                Stream.concat(EveryCommand.uses().stream(), MORE_USES.stream()).toList()) {
            Path output = Files.createTempDirectory(folder, "out").resolve("out");
            add(
                    EveryCommand.nameIn(use),
                    Run.of(EveryCommand.arguments(use + " --json", input, output)
                            .toArray()));
        }
    }

    /** A failure is the same object for every command. */
    private void add(String command, Run run) throws IOException {
        for (String field : ApiListing.fieldsOf(run.out())) {
            lines.add((field.startsWith(".error.") ? "(any)" : command) + " " + field);
        }
    }
}
