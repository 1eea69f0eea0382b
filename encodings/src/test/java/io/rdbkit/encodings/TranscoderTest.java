package io.rdbkit.encodings;

import static org.assertj.core.api.Assertions.assertThat;

import com.ning.compress.lzf.LZFChunk;
import com.ning.compress.lzf.LZFDecoder;
import com.ning.compress.lzf.LZFException;
import io.rdbkit.encodings.internal.EntryWriter;
import io.rdbkit.encodings.internal.ListpackWriter;
import io.rdbkit.encodings.internal.LzfExpander;
import io.rdbkit.encodings.internal.Transcoder;
import io.rdbkit.encodings.internal.ZiplistWriter;
import io.rdbkit.fixtures.RdbBuilder;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;

@ParameterizedClass(name = "from ziplists: {0}")
@ValueSource(booleans = {true, false})
class TranscoderTest {
    private static final List<String> WORDS =
            List.of("", "-", "007", "-0", "1.5", "12345678x", "1:2", "9223372036854775808", "status", "berlin-lisbon");

    @Parameter
    boolean fromZiplists;

    private final Random random = new Random(12);

    private EntryCursor cursorOn(byte[] array, int offset, int length) {
        EntryCursor cursor = fromZiplists ? new ZiplistCursor() : new ListpackCursor();
        cursor.reset(array, offset, length);
        return cursor;
    }

    private EntryWriter newWriter() {
        return fromZiplists ? new ListpackWriter() : new ZiplistWriter();
    }

    private byte[] source(Object... entries) {
        return fromZiplists ? RdbBuilder.ziplist(entries) : RdbBuilder.listpack(entries);
    }

    private byte[] expected(Object... entries) {
        return fromZiplists ? RdbBuilder.listpack(entries) : RdbBuilder.ziplist(entries);
    }

    private static byte[] result(EntryWriter writer) {
        return Arrays.copyOf(writer.array(), writer.size());
    }

    private byte[] transcode(Transcoder transcoder, byte[] source) {
        int offset = random.nextInt(2) * 5;
        byte[] array = new byte[offset + source.length + random.nextInt(2) * 200];
        random.nextBytes(array);
        System.arraycopy(source, 0, array, offset, source.length);
        transcoder.transcode(cursorOn(array, offset, source.length), offset, source.length);
        return result(transcoder.writer());
    }

    /** Integers round every width, text that nearly is one, and strings up to the given length. */
    private Object[] entries(int count, int maxLength) {
        return Stream.generate(() -> switch (random.nextInt(3)) {
                    case 0 ->
                        (Object) ((random.nextBoolean() ? 1L : -1L) * (1L << random.nextInt(64))
                                + random.nextInt(-3, 3));
                    case 1 -> WORDS.get(random.nextInt(WORDS.size()));
                    default -> "the same words ".repeat(30).substring(0, random.nextInt(maxLength + 1));
                })
                .limit(count)
                .toArray();
    }

    @Test
    void givesWhatAnIndependentBuilderWrites() {
        Transcoder transcoder = new Transcoder(newWriter());
        for (int round = 0; round < 2000; round++) {
            Object[] entries = entries(random.nextInt(30), round % 10 == 0 ? 300 : 63);
            assertThat(transcode(transcoder, source(entries))).isEqualTo(expected(entries));
        }
    }

    @Test
    void textThatSpellsAnIntegerBecomesOne() {
        for (long value : new long[] {0, 7, -1, 128, 12_345_678, -1_234_567, Long.MIN_VALUE, Long.MAX_VALUE}) {
            assertThat(transcode(new Transcoder(newWriter()), source("a", Long.toString(value))))
                    .isEqualTo(expected("a", value));
        }
    }

    /** A changed byte also makes integers that are wider than they need be, as old servers wrote them. */
    @Test
    void judgesEveryChangedByteAsTheCursorsDo() {
        Transcoder transcoder = new Transcoder(newWriter());
        int refused = 0;
        for (int round = 0; round < 30_000; round++) {
            byte[] source = source(entries(random.nextInt(6), round % 4 == 0 ? 63 : 5));
            source[random.nextInt(source.length)] =
                    (byte) (random.nextBoolean() ? random.nextInt() : random.nextInt(-2, 3));
            String expected = outcome(() -> {
                EntryWriter writer = newWriter();
                writer.transcode(cursorOn(source, 0, source.length));
                return result(writer);
            });
            assertThat(outcome(() -> transcode(transcoder, source))).isEqualTo(expected);
            refused += expected.startsWith("refused") ? 1 : 0;
        }
        assertThat(refused).isBetween(10_000, 25_000);
    }

    private static String outcome(Supplier<byte[]> transcoding) {
        try {
            return HexFormat.of().formatHex(transcoding.get());
        } catch (EncodingException e) {
            return "refused: " + e.getMessage();
        }
    }

    private static byte[] compress(byte[] data) {
        byte[] target = new byte[Lzf.maxCompressedLength(data.length)];
        return Arrays.copyOf(target, new Lzf().compress(data, 0, data.length, target, 0));
    }

    private byte[] recompress(Transcoder transcoder, LzfExpander expander, byte[] source) {
        byte[] stored = compress(source);
        byte[] array = Arrays.copyOf(stored, stored.length + random.nextInt(2) * 100);
        byte[] expanded = new byte[source.length + random.nextInt(2) * LzfExpander.SLACK];
        expander.expandWhole(array, 0, stored.length, expanded, 0, source.length, expanded.length);
        transcoder.transcode(cursorOn(expanded, 0, source.length), 0, source.length);
        byte[] target = new byte[Lzf.maxCompressedLength(transcoder.writer().size())];
        return Arrays.copyOf(target, transcoder.recompress(expander, target, 0));
    }

    private static byte[] expandElsewhere(byte[] compressed, int length) throws LZFException {
        return LZFDecoder.safeDecode(LZFChunk.createCompressed(length, compressed, 0, compressed.length)
                .getData());
    }

    @Test
    void recompressesAboutAsWellAsASearchAndWhateverCameBefore() throws LZFException {
        Transcoder used = new Transcoder(newWriter());
        LzfExpander usedExpander = new LzfExpander();
        long searched = 0;
        long recompressed = 0;
        for (int round = 0; round < 1000; round++) {
            Object[] entries = entries(random.nextInt(round % 20 == 0 ? 400 : 40), round % 3 == 0 ? 400 : 30);
            byte[] expected = expected(entries);
            byte[] compressed = recompress(used, usedExpander, source(entries));
            assertThat(expandElsewhere(compressed, expected.length)).isEqualTo(expected);
            assertThat(recompress(new Transcoder(newWriter()), new LzfExpander(), source(entries)))
                    .isEqualTo(compressed);
            searched += compress(expected).length;
            recompressed += compressed.length;
        }
        assertThat(recompressed).isLessThan(searched * 110 / 100);
    }

    @Test
    void copiesThatMoveTooFarToFollowCostNoData() throws LZFException {
        for (int round = 0; round < 20; round++) {
            Object[] half =
                    random.ints(random.nextInt(500, 4000), 13, 128).boxed().toArray();
            Object[] entries =
                    Stream.of(half, half, half).flatMap(Arrays::stream).toArray();
            byte[] compressed = recompress(new Transcoder(newWriter()), new LzfExpander(), source(entries));
            assertThat(expandElsewhere(compressed, expected(entries).length)).isEqualTo(expected(entries));
        }
    }
}
