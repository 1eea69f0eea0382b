package io.rdbkit.spark.fleet;

import static org.assertj.core.api.Assertions.assertThat;

import io.rdbkit.fixtures.ApiListing;
import io.rdbkit.fixtures.Dumps;
import io.rdbkit.spark.ConvertJob;
import io.rdbkit.spark.LocalSpark;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.Writer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Holds the job against its listing, and against those of {@code rdbkit batch}. */
class JobSurfaceTest {
    private static final CommandSpec JOB =
            JobFlags.addTo(new CommandLine(new Settings())).getCommandSpec();

    private static Set<String> options() {
        Set<String> options = new TreeSet<>();
        for (OptionSpec option : JOB.options()) {
            for (String name : option.names()) {
                options.add(name
                        + (option.arity().max() > 0 ? " " + option.paramLabel() : "")
                        + (option.isMultiValue() ? "..." : ""));
            }
        }
        return options;
    }

    private static List<String> listedAfter(String prefix, String fileName) throws IOException {
        return new ApiListing(fileName)
                .lines().stream()
                        .filter(line -> line.startsWith(prefix))
                        .map(line -> line.substring(prefix.length()))
                        .toList();
    }

    private static Set<String> fieldsOf(Object... arguments) throws IOException {
        StringWriter report = new StringWriter();
        FleetCommand.run(
                () -> LocalSpark.SESSION,
                new PrintWriter(report, true),
                new PrintWriter(Writer.nullWriter()),
                Arrays.stream(arguments).map(String::valueOf).toArray(String[]::new));
        return ApiListing.fieldsOf(report.toString());
    }

    @Test
    void allButTwoOptionsAreThoseOfBatch() throws IOException {
        Set<String> own = options();
        listedAfter("rdbkit batch ", "command-line.txt").forEach(own::remove);
        assertThat(own).containsExactly("--file-glob GLOB", "--skip-existing");
    }

    @Test
    void theJobIsAsListedAndReportsAsBatchDoes(@TempDir Path in, @TempDir Path out) throws IOException {
        LocalSpark.write(
                in.resolve("cut.rdb"),
                Arrays.copyOf(Dumps.named("redis-6.2/basic").bytes(), 20_000));
        LocalSpark.write(
                in.resolve("lossy.rdb"), Dumps.named("redis-7.4/field-ttl").bytes());
        LocalSpark.write(
                in.resolve("module.rdb"), Dumps.named("redis-8.8/vector-set").bytes());
        Set<String> fields = fieldsOf(in, out, "--json", "--dry-run");
        fields.addAll(fieldsOf(in, out, "--json", "--to", "2.8"));
        fields.addAll(fieldsOf(in, out, "--json", "--to", "2.8", "--allow-loss", "all"));
        assertThat(fields).containsExactlyInAnyOrderElementsOf(listedAfter("batch ", "json.txt"));
        Set<String> failure = fieldsOf(in, out, "--json", "--to", "redis-99");
        assertThat(failure).isNotEmpty().isSubsetOf(listedAfter("(any) ", "json.txt"));

        Set<String> lines = new TreeSet<>(Set.of("class " + ConvertJob.class.getName()));
        JOB.positionalParameters().forEach(each -> lines.add("argument " + each.index() + " " + each.paramLabel()));
        options().forEach(option -> lines.add("option " + option));
        fields.addAll(failure);
        fields.forEach(field -> lines.add("json " + field));
        Arrays.stream(Status.values()).forEach(status -> lines.add("exit " + status.exitCode + " " + status.label()));
        new ApiListing("spark-job.txt").assertLists(lines);
    }
}
