package io.rdbkit.inspector;

import static io.rdbkit.fixtures.RdbBuilder.listpack;
import static io.rdbkit.inspector.ServerFitTest.fit;
import static io.rdbkit.inspector.SnapshotInfoTest.read;
import static org.assertj.core.api.Assertions.assertThat;

import io.rdbkit.converter.Loss;
import io.rdbkit.converter.Remark;
import io.rdbkit.converter.target.WrittenBy;
import io.rdbkit.fixtures.RdbBuilder;
import io.rdbkit.inspector.ServerFit.Verdict;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.Dialect;
import io.rdbkit.reader.KeyFilter;
import io.rdbkit.reader.Source;
import io.rdbkit.reader.decode.RecordDecoder;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What {@code info} and {@code verify} say of other vendors' files, and of contents that only some servers take. */
class OddSnapshotInfoTest {
    @ParameterizedTest
    @CsvSource({
        "5.0.14.1, 9, true, REDIS, redis-5.0",
        "3.2.100, 7, true, REDIS, redis-3.2",
        "6.0.20, 9, true, REDIS, redis-6.0",
        "7.9.224, 12, true, REDIS, redis-8.4",
        "6.3.4, 9, true, KEYDB, keydb",
        "999.999.999, 9, true, REDIS, redis-6.2",
        "999.999.999, 9, false, DRAGONFLY, redis-6.2",
        "999.999.999, 8, false, REDIS, redis-4.0"
    })
    void namesTheWriter(String release, int version, boolean hasSizeHint, Dialect dialect, String likely)
            throws IOException {
        RdbBuilder file = RdbBuilder.redis(version).aux("redis-ver", release).selectDb(0);
        byte[] bytes =
                (hasSizeHint ? file.resizeDb(1, 0) : file).key(0, "k").str("v").end();
        assertThat(read(bytes).dialect()).isEqualTo(dialect);
        try (RecordDecoder decoder = RecordDecoder.open(source(bytes))) {
            assertThat(WrittenBy.likely(decoder.header())).hasToString(likely);
        }
    }

    @Test
    void whatSomeServersRefuseIsNotPassedInSilence() throws IOException {
        RdbBuilder counters = Faults.node(Faults.key(19).len(1))
                .u8(1, 5, 0, 5, 0, 0, 0, 1, 1)
                .str("g")
                .u8(5, 0, 2, 0, 0);
        assertRemarked(counters, "wrong-stream-counters", "redis-8.10", Verdict.NO);
        assertRemarked(counters, "wrong-stream-counters", "redis-8.8", Verdict.MAYBE);
        assertRemarked(counters, "wrong-stream-counters", "redis-8.6", Verdict.YES);
        assertRemarked(
                Faults.node(Faults.key(15).len(1)).u8(2, 5, 0, 0), "wrong-stream-lengths", "redis-8.8", Verdict.NO);

        RdbBuilder script = RdbBuilder.redis(9).aux("lua", "return 7 // 2");
        assertRemarked(script, "unportable-script", "redis-6.2", Verdict.NO);
        assertRemarked(script, "unportable-script", "keydb", Verdict.NO);
        assertRemarked(script, "unportable-script", "redis-7.0", Verdict.YES);

        for (RdbBuilder template : List.of(
                Faults.file(15).u8(242, 0, 2).str("aa", "z"),
                Faults.file(15).key(31, "k").u8(1, 2).str("b", "a", "x", "y"),
                Faults.file(15).key(29, "k").u8(0).str(listpack("b", "a"), listpack(0, "x", "y")))) {
            assertRemarked(template, "wrong-order", "redis-8.10", Verdict.MAYBE);
        }
    }

    private static void assertRemarked(RdbBuilder file, String warning, String server, Verdict verdict)
            throws IOException {
        assertThat(Verifier.verify(source(file.end()), VerifyOptions.defaults()).warnings())
                .extracting(Remark::id)
                .containsExactly(warning);
        assertThat(fit(read(file.end()), server).verdict()).isEqualTo(verdict);
    }

    @Test
    void countsTheDeletedEntriesThatAStreamStillHolds() throws IOException {
        byte[] node = listpack(1, 2, 1, "f", 0, 3, 0, 0, "gone", 4, 3, 1, 0, "gone", 4, 2, 2, 0, "here", 4);
        byte[] file = Faults.key(15)
                .len(1)
                .len(16)
                .be(5, 8)
                .be(0, 8)
                .str(node)
                .u8(1, 7, 0, 0)
                .end();
        assertThat(read(file).remarks())
                .filteredOn(remark -> remark.id().equals("deleted-stream-entries"))
                .extracting(Remark::count)
                .containsExactly(2L);
    }

    @Test
    void aLossNamesItsUnitAndNoKeyOutsideTheFilter() throws IOException {
        RdbBuilder file = Faults.file(12);
        for (String name : List.of("cache:1", "secret")) {
            file.key(24, name).le(4102444800000L, 8).len(601).len(0).str("lasting", "v");
            IntStream.range(0, 600).forEach(field -> file.len(1).str(field, "v"));
        }
        InfoOptions options = InfoOptions.defaults().withFilter(KeyFilter.matching("cache:*"));
        Loss loss = fit(Describer.describe(source(file.end()), options), "redis-7.2")
                .losses()
                .get(0);
        assertThat(loss.amount()).isEqualTo("1,200 fields in 2 keys");
        assertThat(loss.samples()).containsExactly(Bytes.of("cache:1"));
    }

    @Test
    void aTargetNeedsTheModulesAndSettingsOfWhatItKeeps() throws IOException {
        SnapshotInfo json = read(RdbBuilder.redis(9)
                .aux("df-ver", "1")
                .selectDb(16)
                .key(30, "doc")
                .str("{}")
                .end());
        assertThat(fit(json, "redis-7.0").losses()).isEmpty();
        assertThat(fit(json, "redis-7.0").conversionNeeds())
                .containsExactly("the modules for ReJSON-RL", "`databases` above 16");
        assertThat(fit(json, "redis-3.2").conversionNeeds()).containsExactly("`databases` above 16");
        SnapshotInfo aux = read(Faults.file(9).u8(247).len(1L << 40).u8(2, 1, 0).end());
        assertThat(fit(aux, "redis-5.0").conversionNeeds()).hasSize(1);
        assertThat(fit(aux, "redis-4.0").conversionNeeds()).isEmpty();
    }

    private static Source source(byte[] file) {
        return Source.of(new ByteArrayInputStream(file), "test");
    }
}
