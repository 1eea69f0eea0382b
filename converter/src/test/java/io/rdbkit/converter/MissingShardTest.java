package io.rdbkit.converter;

import static org.assertj.core.api.Assertions.assertThat;

import io.rdbkit.fixtures.RdbBuilder;
import io.rdbkit.reader.Source;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MissingShardTest {
    @TempDir
    Path folder;

    private List<Source> shards(int keyCount) throws IOException {
        RdbBuilder whole = RdbBuilder.redis(9);
        IntStream.range(0, keyCount).forEach(i -> whole.key(0, "user:" + i).str("v"));
        return Splitter.split(
                        Snapshots.source(whole),
                        DestinationFolder.of(folder),
                        SplitLayout.shards(4),
                        Snapshots.DEFAULTS)
                .parts()
                .stream()
                .map(part -> Source.of(folder.resolve(part.fileName())))
                .toList();
    }

    private static List<String> warnings(List<Source> inputs, ConvertOptions options) throws IOException {
        return Merger.dryRun(inputs, options).remarks().stream()
                .filter(Remark::isWarning)
                .map(Remark::message)
                .toList();
    }

    @ParameterizedTest
    @ValueSource(ints = {200, 5000, 150_000})
    void onlyAMissingShardIsWarnedOf(int keyCount) throws IOException {
        List<Source> all = shards(keyCount);
        assertThat(warnings(all, Snapshots.DEFAULTS)).isEmpty();
        assertThat(warnings(all, Snapshots.DEFAULTS.withFilter(key -> key.slot() < 9000)))
                .isEmpty();
        assertThat(warnings(List.of(all.get(3), all.get(0), all.get(2)), Snapshots.DEFAULTS))
                .singleElement()
                .asString()
                .containsPattern("slots [34]\\d{3}-8\\d{3}\\.");
    }

    @Test
    void filesThatAreNoShardsGetNoWarning() throws IOException {
        RdbBuilder first = RdbBuilder.redis(9);
        RdbBuilder second = RdbBuilder.redis(9);
        IntStream.range(0, 1000).forEach(i -> first.key(0, "{a}" + i).str("v"));
        IntStream.range(0, 1000).forEach(i -> second.key(0, "{b}" + i).str("v"));
        assertThat(warnings(List.of(Snapshots.source(first), Snapshots.source(second)), Snapshots.DEFAULTS))
                .isEmpty();
    }
}
