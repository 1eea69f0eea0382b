package io.rdbkit.inspector;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.rdbkit.converter.ConvertOptions;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Inputs of several chunks, some of which the workers take and some of which they leave to the general parser. */
class ImportChunksTest {
    private static final String LINE = "{'key':'k%d','type':'list','value':['é\\n','" + "v".repeat(200) + "']}\r\n";

    private static String keys(int from, int to) {
        return IntStream.range(from, to).mapToObj(LINE::formatted).collect(Collectors.joining());
    }

    private static byte[] imported(String text, Charset charset, int threads) throws IOException {
        return Exports.imported(
                text.replace('\'', '"').getBytes(charset),
                ConvertOptions.defaults().withThreads(threads));
    }

    @Test
    void theOutputDependsNeitherOnThreadsNorOnWhichParserReadsALine() throws IOException {
        String text = keys(0, 6000)
                + "{'key':'long','type':'string','value':'" + "x".repeat(1_200_000) + "'}\n"
                + keys(6000, 12_000)
                + "{'key':'spread','type':'list','value':[\n"
                + "{'base64':'AA=='},\n".repeat(60_000) + "'end']}\n"
                + keys(12_000, 18_000)
                + "{'type':'aux','name':'a','value':'b'}\n"
                + keys(18_000, 24_000).strip();

        byte[] byTheGeneralParser = imported(text, Charset.forName("UTF-16LE"), 1);

        assertThat(Exports.lines(byTheGeneralParser)).hasSize(24_003);
        assertThat(imported(text, UTF_8, 1)).isEqualTo(byTheGeneralParser);
        assertThat(imported(text, UTF_8, 3)).isEqualTo(byTheGeneralParser);
    }

    @Test
    void wholeLinesInsideAnUnclosedObjectAreNotTakenForKeys() {
        String text = "{'key':'a','type':'string','value':'v'}\n{'key':'b','type':'list','value':["
                + "\n".repeat(600_000) + keys(0, 6000);

        assertThatThrownBy(() -> imported(text, UTF_8, 3)).hasMessageContaining("line 600002, field .value[0].key");
    }

    @Test
    void aFaultAfterChunksThatWorkersTookHasItsOwnLine() {
        String faulty = "{'key':'bad','type':'set','value':['a','a']}\n";

        assertThatThrownBy(() -> imported(keys(0, 9000) + faulty + keys(9000, 15_000) + faulty, UTF_8, 3))
                .hasMessageStartingWith("in, line 9001, field .value, database 0, key \"bad\"");
        assertThatThrownBy(() -> imported(keys(0, 9000) + "\n" + keys(5000, 5001) + keys(9000, 12_000), UTF_8, 3))
                .hasMessageStartingWith("in, line 9002, field .key")
                .hasMessageEndingWith("a repeat of the one on line 5001");
    }
}
