package io.rdbkit.encodings;

import static io.rdbkit.encodings.Samples.hex;
import static io.rdbkit.encodings.Samples.string;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.rdbkit.fixtures.RdbBuilder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ZiplistTest {
    /** With a one-byte previous size and a two-byte tag, this makes an entry of 253 bytes. */
    private static final PackedValue ALMOST_WIDE = string(250);

    private static final PackedValue BIG = string(300);

    private static PackedList of(Object... values) {
        return Kind.ZIPLIST.of(values);
    }

    private static List<Integer> linkSizes(PackedList list) {
        return list.layout().stream().map(EntryLayout::linkSize).toList();
    }

    @Test
    void theEmptyZiplistHasElevenBytes() {
        assertThat(Ziplist.empty().toByteArray()).isEqualTo(hex("0b000000 0a000000 0000 ff"));
    }

    @Test
    void helloWorldIsAFirstEntryOfThirteenBytes() {
        assertThat(of("hello world").toByteArray())
                .isEqualTo(hex("18000000 0a000000 0100  00 0b 68656c6c6f20776f726c64  ff"));
        assertThat(of("hello world").layout().get(0).size()).isEqualTo(13);
    }

    @Test
    void theText10086IsASixteenBitInteger() {
        assertThat(of("10086").toByteArray()).isEqualTo(hex("0f000000 0a000000 0100  00 c0 6627  ff"));
    }

    @Test
    void aPreviousSizeOf10086TakesFiveBytes() {
        assertThat(of(string(10083), 0).toByteArray()).endsWith(hex("fe 66270000 f1  ff"));
    }

    @Test
    void anInsertCascadesUntilAnEntryStaysSmall() {
        PackedList list = of(ALMOST_WIDE, ALMOST_WIDE, ALMOST_WIDE, "a", ALMOST_WIDE);
        list.addFirst(BIG);
        assertThat(linkSizes(list)).containsExactly(1, 5, 5, 5, 5, 1);
    }

    @Test
    void aDeleteCascadesAndCanGrowTheList() {
        PackedList list = of(BIG, "a", ALMOST_WIDE, ALMOST_WIDE, ALMOST_WIDE);
        int before = list.byteCount();
        list.get(1).delete();
        assertThat(linkSizes(list)).containsExactly(1, 5, 5, 5);
        assertThat(list.byteCount()).isEqualTo(before - 7 + 3 * 4);
    }

    @Test
    void aMergeCascadesIntoTheSecondList() {
        PackedList list = of(BIG);
        list.addAll(of(ALMOST_WIDE, ALMOST_WIDE));
        assertThat(list.toByteArray())
                .isEqualTo(of(BIG, ALMOST_WIDE, ALMOST_WIDE).toByteArray());
    }

    @Test
    void aCascadeNeverNarrowsAField() {
        PackedList list = of(BIG, ALMOST_WIDE, ALMOST_WIDE, ALMOST_WIDE);
        list.get(0).delete();
        assertThat(linkSizes(list)).containsExactly(1, 5, 5);
        assertThat(list.layout().get(1).header()).startsWith(hex("fe fd000000"));
    }

    @ParameterizedTest
    @CsvSource({"0, 5", "a, 5", "ab, 1"})
    void anInsertOfUnderFourBytesKeepsTheNextWideField(String inserted, int linkSize) {
        PackedList list = of(BIG, ALMOST_WIDE, "last");
        list.get(0).delete();
        list.get(1).insertBefore(PackedValue.of(inserted));
        assertThat(linkSizes(list)).containsExactly(1, 1, linkSize);
    }

    @Test
    void aCascadeThroughTheWholeListAllocatesOneArray() {
        PackedList list = of(Collections.nCopies(10_000, ALMOST_WIDE).toArray());
        list.shrinkToFit();
        long allocated = Allocation.during(() -> list.addFirst(BIG));
        assertThat(linkSizes(list)).filteredOn(size -> size == 5).hasSize(10_000);
        assertThat(allocated).isBetween((long) list.capacity(), list.capacity() + 100_000L);
    }

    @Test
    void aWideIntegerAndAnIntegersTextAreKeptFoundAndNarrowedByTranscoding() {
        byte[] old = hex("12000000 0e000000 0200  00 c0 0500  04 01 37  ff");
        Ziplist list = Ziplist.from(old);
        assertThat(list.toByteArray()).isEqualTo(old);
        assertThat(list.find(PackedValue.of(5))).isPresent();
        assertThat(list.find(PackedValue.of(7))).isPresent();
        assertThat(list.toZiplist().toByteArray()).isEqualTo(RdbBuilder.ziplist(5, 7));
    }

    @Test
    void anEmptyZiplistWithAStrayLastOffsetCanBeEdited() {
        Ziplist list = Ziplist.from(hex("0b000000 03000000 0000 ff"));
        list.addLast(PackedValue.of(1));
        assertThat(list.toByteArray()).isEqualTo(RdbBuilder.ziplist(1));
    }

    @Test
    void deepValidationReportsTheEntriesBeforeTheDamageThatShallowValidationMisses() {
        byte[] damaged = hex("12000000 0d000000 0200  00 01 61  04 c0 6627  ff");
        Ziplist.validateShallow(damaged);
        List<PackedValue> seen = new ArrayList<>();
        assertThatThrownBy(() -> Ziplist.validateDeep(damaged, entry -> seen.add(entry.value())))
                .hasMessage("at byte 13: expected the previous entry's size, 3, found 4");
        assertThat(seen).containsExactly(PackedValue.of("a"));
        assertThatThrownBy(() -> Ziplist.validateShallow(Arrays.copyOf(damaged, 17)))
                .isInstanceOf(EncodingException.class);
    }
}
