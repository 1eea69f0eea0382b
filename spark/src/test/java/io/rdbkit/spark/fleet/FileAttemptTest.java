package io.rdbkit.spark.fleet;

import static org.assertj.core.api.Assertions.assertThat;

import io.rdbkit.converter.ConvertFlags;
import io.rdbkit.converter.ConvertOptions;
import io.rdbkit.converter.Converter;
import io.rdbkit.reader.Source;
import io.rdbkit.spark.LocalSpark;
import io.rdbkit.spark.StrictFileSystem;
import io.rdbkit.spark.storage.ListedFile;
import io.rdbkit.spark.storage.Storage;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.apache.hadoop.fs.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FileAttemptTest {
    @TempDir
    File folder;

    @Test
    void speculativeTwinsAndLatecomersLeaveTheWinnersOutputAlone() throws IOException {
        String input = LocalSpark.write(folder.toPath().resolve("in.rdb"), StrictFileSystem.longSnapshot());
        File output = new File(folder, "out.rdb");
        Storage storage = new Storage(LocalSpark.SESSION, Map.of());
        Settings settings = new Settings();
        settings.overwrites = true;
        Assignment assignment = new Assignment(
                new ListedFile(new Path("strict://" + input), "in.rdb", 0), "out.rdb", new Path("strict://" + output));
        FileAttempt attempt = new FileAttempt(
                storage,
                new TaskOptions(ConvertFlags.of(Map.of()), Map.of()),
                false,
                new Path("strict://" + folder + "/.staging"),
                1);

        CompletableFuture<FileOutcome> twin =
                CompletableFuture.supplyAsync(() -> attempt.run(assignment, true, new UnmatchedNames()));
        FileOutcome winner = attempt.run(assignment, true, new UnmatchedNames());
        assertThat(twin.join().staged()).isNotNull().isNotEqualTo(winner.staged());
        assertThat(output).doesNotExist();
        assertThat(new Publisher(storage, settings).publish(winner).status()).isEqualTo(Status.CONVERTED);
        byte[] published = Files.readAllBytes(output.toPath());

        LocalSpark.write(folder.toPath().resolve("in.rdb"), LocalSpark.strings("changed"));
        assertThat(attempt.run(assignment, true, new UnmatchedNames()).status()).isEqualTo(Status.CONVERTED);
        assertThat(output).hasBinaryContent(published);
        assertThat(Converter.dryRun(Source.of(output.toPath()), ConvertOptions.defaults())
                        .keysRead())
                .isEqualTo(1000);
    }
}
