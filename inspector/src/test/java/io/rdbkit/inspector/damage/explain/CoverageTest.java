package io.rdbkit.inspector.damage.explain;

import static org.assertj.core.api.Assertions.assertThat;

import io.rdbkit.fixtures.Dump;
import io.rdbkit.fixtures.Dumps;
import io.rdbkit.inspector.ExplainOptions;
import io.rdbkit.inspector.ExplainedField;
import io.rdbkit.inspector.ExplainedField.Role;
import io.rdbkit.reader.RdbException;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class CoverageTest {
    static List<Dump> dumps() {
        return Dumps.sound();
    }

    @ParameterizedTest
    @MethodSource("dumps")
    void fieldsCoverEveryByteExactlyOnce(Dump dump) throws IOException {
        byte[] file = dump.bytes();
        Explained explained = Explained.of(file);
        assertThat(explained.fault()).isNull();
        assertThat(explained.checkTiling(file, 0)).isEqualTo(file.length);
        assertThat(explained.fields())
                .noneMatch(field -> field.meaning().endsWith("unknown") && field.role() == Role.STRUCTURE);
        assertExpansionsAreWhole(explained.fields());
    }

    private static void assertExpansionsAreWhole(List<ExplainedField> fields) {
        long promised = 0;
        long expanded = 0;
        for (ExplainedField field : fields) {
            if (field.isExpanded()) {
                expanded += field.length();
            } else if (field.meaning().startsWith("LZF: ")) {
                assertThat(expanded).isEqualTo(promised);
                promised +=
                        Long.parseLong(field.meaning().substring(field.meaning().lastIndexOf(' ') + 1));
            }
        }
        assertThat(expanded).isEqualTo(promised);
    }

    @ParameterizedTest
    @ValueSource(strings = {"redis-2.4/basic", "redis-6.2/basic", "redis-7.4/lengths", "redis-8.8/streams"})
    void inFullEveryByteIsShown(String name) throws IOException {
        byte[] file = Dumps.named(name).bytes();
        Explained explained = Explained.of(file, ExplainOptions.defaults().withFullDetail(true));
        assertThat(explained.checkTiling(file, 0)).isEqualTo(file.length);
        assertThat(explained.fields()).allMatch(field -> field.bytes().length() == field.length());
    }

    @Test
    void anyOffsetIsMarkedOnce() throws IOException {
        byte[] file = Dumps.named("redis-6.2/basic").bytes();
        IntStream offsets = IntStream.concat(
                IntStream.of(0, 8, 9, file.length - 9, file.length - 1), new Random(1).ints(100, 0, file.length));
        for (int offset : offsets.toArray()) {
            Explained explained = Explained.of(file, ExplainOptions.defaults().withOffset(offset));
            explained.checkTiling(file, explained.fields().get(0).offset());
            assertThat(explained.fields())
                    .filteredOn(field -> field.markedIndex().isPresent())
                    .extracting(field -> field.offset() + field.markedIndex().getAsInt())
                    .containsExactly((long) offset);
        }
    }

    @Test
    void aFileCutAtAnyByteIsExplainedUpToTheCut() throws IOException {
        byte[] file = Dumps.named("redis-7.4/field-ttl").bytes();
        for (int length = 9; length < Math.min(file.length, 600); length++) {
            byte[] cut = Arrays.copyOf(file, length);
            Explained explained = Explained.of(cut);
            assertThat(explained.fault().kind()).isEqualTo(RdbException.Kind.TRUNCATED);
            assertThat(explained.last().role()).isEqualTo(Role.DAMAGED);
            assertThat(explained.checkTiling(cut, 0)).isEqualTo(explained.last().offset());
        }
    }
}
