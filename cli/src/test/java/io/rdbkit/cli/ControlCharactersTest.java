package io.rdbkit.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.rdbkit.fixtures.RdbBuilder;
import io.rdbkit.reader.Bytes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Nothing in a snapshot can drive a terminal, reorder its text, or start a line of its own. */
class ControlCharactersTest {
    /** A title, a cleared screen by ESC and by C1, in UTF-8 and bare, a reversal of direction, and a forged line. */
    private static final byte[] EVIL = new RdbBuilder()
            .raw("\033]0;x\007\033[2J\u009b\b\177\0\t".getBytes(UTF_8))
            .u8(0x9b)
            .raw("\u202e\r\nFORGED".getBytes(UTF_8))
            .bytes();

    private static final Pattern RAW = Pattern.compile("(?m)[\\p{Cc}\\p{Cf}\\uFFFD&&[^\\n]]|^FORGED");

    @TempDir
    Path scratch;

    private static byte[] evil(String start) {
        return new RdbBuilder().raw(start).raw(EVIL).bytes();
    }

    private static RdbBuilder snapshot() {
        byte[] node = RdbBuilder.listpack(1, 0, 1, EVIL, 0, 2, 0, 0, EVIL, 4);
        return RdbBuilder.redis(12)
                .aux("redis-ver", evil("7.4.0"))
                .aux("repl-id", EVIL)
                .aux("ctime", EVIL)
                .aux(EVIL, EVIL)
                .u8(245)
                .str(evil("#!lua name=f"))
                .u8(245)
                .str(evil("#!"))
                .selectDb(0)
                .expiresAtMillis(1)
                .key(0, EVIL)
                .lzfStr(EVIL)
                .key(16, evil("hash:"))
                .str(RdbBuilder.listpack(EVIL, EVIL))
                .key(24, evil("expiring:"))
                .le(4102444800000L, 8)
                .len(1)
                .len(1)
                .str(EVIL, EVIL)
                .key(15, evil("stream:"))
                .len(1)
                .str(new RdbBuilder().be(1, 8).be(0, 8).bytes(), node)
                .u8(1, 1, 0)
                .len(1)
                .str(EVIL)
                .u8(0, 0, 0)
                .len(1)
                .str(EVIL)
                .le(0, 8)
                .len(0);
    }

    static Stream<String> uses() {
        Stream<String> more = Stream.of("explain IN", "explain IN --full", "export IN", "export IN --format keys");
        return Stream.concat(EveryCommand.uses().stream(), more);
    }

    @ParameterizedTest
    @MethodSource("uses")
    void noneIsShownRaw(String use) throws IOException {
        List<byte[]> files = List.of(
                snapshot().end(),
                snapshot()
                        .key(2, evil("repeats:"))
                        .len(2)
                        .str(EVIL, EVIL)
                        .key(0, EVIL)
                        .str("again")
                        .end(),
                snapshot()
                        .key(17, evil("score:"))
                        .str(RdbBuilder.listpack("m", EVIL))
                        .end(),
                snapshot().key(0, evil("cut:")).len(1000).bytes(),
                EVIL);
        Path input = Files.createDirectory(scratch.resolve("in")).resolve("dump.rdb");
        int runs = 0;
        for (byte[] file : files) {
            Files.write(input, file);
            for (boolean json : new boolean[] {false, true}) {
                Path output = scratch.resolve("out" + runs++);
                List<String> arguments = new ArrayList<>(EveryCommand.arguments(use, input, output));
                if (json) {
                    arguments.add("--json");
                }
                Run run = Run.of(arguments.toArray());
                assertThat(run.exitCode()).as(run.err()).isNotEqualTo(ExitCode.INTERNAL_ERROR);
                assertThat(json || run.exitCode() != ExitCode.USAGE)
                        .as(run.err())
                        .isTrue();
                assertInert(run.out() + "\n" + run.err());
                if (use.matches("report.*|export.*(jsonl|keys|csv).*") && Files.exists(output)) {
                    assertInert(new String(Files.readAllBytes(output), UTF_8).replace("\r\n", "\n"));
                }
            }
        }
    }

    private static void assertInert(String text) {
        assertThat(text.lines().filter(RAW.asPredicate()).map(Bytes::of)).isEmpty();
        assertThat(text.indexOf('\r')).isNegative();
    }

    @Test
    void theyAreShownAsEscapes() {
        assertThat(Run.withInput(snapshot().end(), "explain", "-").exits(0).out())
                .contains(
                        "\"\\x1b]0;x\\x07\\x1b[2J\\xc2\\x9b\\x08\\x7f\\x00\\x09\\x9b\\xe2\\x80\\xae\\x0d\\x0aFORGED\"");
    }
}
