package io.rdbkit.converter;

import static io.rdbkit.fixtures.RdbBuilder.listpack;
import static io.rdbkit.fixtures.RdbBuilder.ziplist;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.rdbkit.fixtures.RdbBuilder;
import io.rdbkit.fixtures.RedisServer;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.Source;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a conversion corrects, leaves out or refuses, because a server would not start on it. */
class RefusedByServersTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"2.8", "6.2", "7.0", "keydb"})
    void aScoreOfNaNIsDamageInEveryFormWhetherCopiedOrReencoded(String target) throws IOException {
        List<RdbBuilder> files = new ArrayList<>(List.of(
                sortedSet(3).len(2).str("a", "1", "b").u8(253),
                sortedSet(3).len(1).str("a", "-NaN"),
                sortedSet(5).len(2).str("a").f64(1).str("b").f64(Double.NaN)));
        // The search for the three letters goes a word at a time, so they are tried at each place in a word.
        for (int length = 1; length <= 9; length++) {
            files.add(sortedSet(12).str(ziplist("m".repeat(length), "nan", "later member", "inf")));
            files.add(sortedSet(17).lzfStr(listpack("m".repeat(length), "NAN")));
        }
        for (RdbBuilder file : files) {
            assertThatThrownBy(() -> Converted.of(file.end(), target))
                    .isInstanceOf(RdbException.class)
                    .hasMessageEndingWith("expected a number for the score, found NaN");
        }
        byte[] sound = sortedSet(17)
                .str(listpack("nan", 1, "banana", "inf"))
                .key(16, "hash")
                .str(listpack("f", "nan"))
                .end();
        assertThat(Converted.of(sound, target).report().keysWritten()).isEqualTo(2);
    }

    private static RdbBuilder sortedSet(int type) {
        return RdbBuilder.redis(10).selectDb(0).key(type, "z");
    }

    @Test
    void impossibleStreamCountersAreCorrectedOnlyForServersThatRefuseThem() throws IOException {
        assertThat(Converted.of(stream(15, 0, 9), "8.10").bytes()).isEqualTo(stream(15, 1, 1));
        assertThat(Converted.of(stream(15, 5, 9), "8.10").bytes()).isEqualTo(stream(15, 5, 5));
        assertThat(Converted.of(stream(15, 5, 9), "8.8").remarkIds()).containsExactly("wrong-stream-counters");
        assertThat(Converted.of(stream(15, 5, -1), "8.10").remarkIds()).isEmpty();
        assertThat(Converted.of(stream(12, 0, 9), "7.4").bytes()).isEqualTo(stream(12, 0, 9));
    }

    /** A stream of one entry and one group. */
    private static byte[] stream(int version, long entriesAdded, long entriesRead) {
        RdbBuilder file = RdbBuilder.redis(version).selectDb(0).key(21, "s").len(1);
        file.len(16).be(5, 8).be(0, 8).str(listpack(1, 0, 1, "f", 0, 2, 0, 0, "v", 4));
        return file.u8(1, 5, 0, 5, 0, 0, 0)
                .len(entriesAdded)
                .len(1)
                .str("g")
                .u8(5, 0)
                .len(entriesRead)
                .u8(0, 0)
                .end();
    }

    @Test
    void theHashesOfAnUnsortedTemplateGetTheirOwnFields() throws IOException {
        RdbBuilder file = RdbBuilder.redis(15)
                .u8(242, 0, 2)
                .str("aa", "z")
                .u8(242, 1, 2)
                .str("z", "aa")
                .selectDb(0);
        file.key(30, "packed").str(listpack(0, "x", "y")).key(32, "rows").len(0).str("x", "y");
        Converted converted =
                Converted.of(file.key(32, "sorted").len(1).str("x", "y").end(), "8.10");
        RdbBuilder expected = RdbBuilder.redis(15).u8(242, 1, 2).str("z", "aa").selectDb(0);
        expected.key(4, "packed")
                .len(2)
                .str("aa", "x", "z", "y")
                .key(4, "rows")
                .len(2)
                .str("aa", "x", "z", "y");
        assertThat(converted.bytes())
                .isEqualTo(expected.key(32, "sorted").len(1).str("x", "y").end());
    }

    @Test
    @Tag("server")
    void onlyScriptsThatTheTargetCannotCompileAreLeftOut() throws IOException {
        byte[] input = RdbBuilder.redis(9)
                .aux("df-ver", "df-v1.40.0")
                .aux("lua", "return 7 // 2")
                .aux("lua", "return 7 / 2")
                .end();
        assertThat(Converted.of(input, "7.0").remarkIds()).doesNotContain("unportable-scripts");
        Converted converted = Converted.of(input, "6.2");
        assertThat(converted.remarkIds()).contains("unportable-scripts");
        try (RedisServer server = converted.loadIn("redis-6.2", folder)) {
            assertThat(server.text("INFO", "memory")).contains("number_of_cached_scripts:1\r");
        }
    }

    @Test
    void anEarlyDragonflysOutputDoesNotPassForDragonflys() throws IOException {
        byte[] input = RdbBuilder.redis(9)
                .aux("redis-ver", "999.999.999")
                .selectDb(0)
                .key(31, "h")
                .len(1)
                .str("f", "v", "-1")
                .endWithZeroChecksum();
        Converted converted = Converted.of(input, "6.2");
        assertThat(converted.types()).containsExactly(Map.entry("h", 4));
        assertThat(converted.aux()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "local function reg(name, f) redis.register_function(name, f) end reg('ping', function() return 1 end)",
                "redis.register_function('PI' .. 'NG', function() return 1 end)",
                "if redis.REDIS_VERSION_NUM > 0 then redis.register_function('ping', function() return 1 end) end"
            })
    void aMergeSeesAFunctionInTwoLibrariesHoweverItIsRegistered(String code) throws IOException {
        List<Source> inputs = List.of(library("a", code), library("b", code));
        assertThat(Merger.dryRun(inputs, Converted.to("7.0")).remarks())
                .filteredOn(Remark::isWarning)
                .singleElement()
                .satisfies(remark -> assertThat(remark.message()).contains("the same function (ping)"));
    }

    @Test
    void aLibraryTooLongToParseIsStillSearchedForValkeysName() throws IOException {
        String filler = "local function f() " + "x = 1 ".repeat(40_000) + "end ";
        assertThat(Merger.dryRun(
                                List.of(library("a", filler + "server.register_function('f', f)")), Converted.to("7.0"))
                        .losses())
                .extracting(Loss::amount)
                .containsExactly("1 library");
        assertThat(Merger.dryRun(
                                List.of(library("a", filler + "redis.register_function('server', f)")),
                                Converted.to("7.0"))
                        .losses())
                .isEmpty();
    }

    private Source library(String name, String code) throws IOException {
        return Source.of(Files.write(
                folder.resolve(name),
                RdbBuilder.redis(10)
                        .u8(245)
                        .str("#!lua name=" + name + "\n" + code)
                        .end()));
    }
}
