package io.rdbkit.encodings;

import static org.assertj.core.api.Assertions.assertThat;

import io.rdbkit.encodings.internal.EntryWriter;
import io.rdbkit.encodings.internal.ListpackFormat;
import io.rdbkit.encodings.internal.ListpackWriter;
import io.rdbkit.encodings.internal.ZiplistWriter;
import io.rdbkit.fixtures.RdbBuilder;
import java.util.Arrays;
import java.util.Collections;
import java.util.HexFormat;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class EntryWriterTest {
    private static byte[] transcode(EntryWriter writer, EntryCursor cursor, byte[] source) {
        cursor.reset(source, 0, source.length);
        writer.transcode(cursor);
        return Arrays.copyOf(writer.array(), writer.size());
    }

    @Test
    void reusedWritersTranscodeToWhatAnIndependentBuilderWrites() {
        Random random = new Random(8);
        EntryWriter toListpack = new ListpackWriter();
        EntryWriter toZiplist = new ZiplistWriter();
        for (int round = 0; round < 300; round++) {
            Object[] entries = Samples.plain(Samples.values(random, random.nextInt(20)));
            byte[] ziplist = RdbBuilder.ziplist(entries);
            byte[] listpack = RdbBuilder.listpack(entries);
            assertThat(transcode(toListpack, new ZiplistCursor(), ziplist)).isEqualTo(listpack);
            assertThat(transcode(toZiplist, new ListpackCursor(), listpack)).isEqualTo(ziplist);
        }
    }

    @Test
    void aZipmapsNumbersAndAnIntsetsBecomeIntegers() {
        assertThat(transcode(new ListpackWriter(), new ZipmapCursor(), Samples.hex("01  02 3037  02 01 3132 00  ff")))
                .isEqualTo(RdbBuilder.listpack("07", 12));
        assertThat(transcode(new ZiplistWriter(), new IntsetCursor(), RdbBuilder.intset(8, -1, 3)))
                .isEqualTo(RdbBuilder.ziplist(-1, 3));
    }

    @ParameterizedTest
    @ValueSource(ints = {65_534, 65_535, 65_536, 70_000})
    void aCountThatDoesNotFitSaysToWalk(int count) {
        Object[] entries = Collections.nCopies(count, 1).toArray();
        assertThat(transcode(new ListpackWriter(), new ZiplistCursor(), RdbBuilder.ziplist(entries)))
                .isEqualTo(RdbBuilder.listpack(entries));
        assertThat(transcode(new ZiplistWriter(), new ListpackCursor(), RdbBuilder.listpack(entries)))
                .isEqualTo(RdbBuilder.ziplist(entries));
    }

    @Test
    void aDisputedEntryIsFlaggedForItsOwnListpackOnly() {
        ListpackWriter writer = new ListpackWriter();
        transcode(writer, new ZiplistCursor(), RdbBuilder.ziplist("x".repeat(16378), "a"));
        assertThat(writer.hasDisputedEntry()).isTrue();
        transcode(writer, new ZiplistCursor(), RdbBuilder.ziplist("x".repeat(16377), "x".repeat(16379)));
        assertThat(writer.hasDisputedEntry()).isFalse();
    }

    @ParameterizedTest
    @CsvSource({"true, 00ffffffff", "false, 7fffffff"})
    void theLargestDisputedSizeHasBothForms(boolean wide, String expected) {
        byte[] target = new byte[5];
        int length = ListpackFormat.putBackLength(target, 0, 268_435_455, wide);
        assertThat(HexFormat.of().formatHex(target, 0, length)).isEqualTo(expected);
    }
}
