package io.rdbkit.encodings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.rdbkit.encodings.EntryLayout.Encoding;
import java.util.Arrays;
import java.util.Collections;
import java.util.ConcurrentModificationException;
import java.util.Iterator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class PackedListTest {
    @ParameterizedTest
    @CsvSource({
        "0, UINT4, UINT7",
        "12, UINT4, UINT7",
        "13, INT8, UINT7",
        "127, INT8, UINT7",
        "128, INT16, INT13",
        "-1, INT8, INT13",
        "-129, INT16, INT13",
        "-4096, INT16, INT13",
        "4096, INT16, INT16",
        "-32768, INT16, INT16",
        "32768, INT24, INT24",
        "8388608, INT32, INT32",
        "2147483648, INT64, INT64",
        "-9223372036854775808, INT64, INT64",
        "9223372036854775808, STRING6, STRING6",
        "007, STRING6, STRING6",
        "-0, STRING6, STRING6"
    })
    void canonicalTextIsStoredAsTheNarrowestInteger(String text, Encoding inZiplist, Encoding inListpack) {
        assertThat(Kind.ZIPLIST.of(text).layout().get(0).encoding()).isEqualTo(inZiplist);
        assertThat(Kind.LISTPACK.of(text).layout().get(0).encoding()).isEqualTo(inListpack);
    }

    @ParameterizedTest
    @CsvSource({
        "63, STRING6, STRING6",
        "64, STRING14, STRING12",
        "4096, STRING14, STRING32",
        "16384, STRING32, STRING32"
    })
    void aStringHasTheShortestTag(int length, Encoding inZiplist, Encoding inListpack) {
        assertThat(Kind.ZIPLIST.of(Samples.string(length)).layout().get(0).encoding())
                .isEqualTo(inZiplist);
        assertThat(Kind.LISTPACK.of(Samples.string(length)).layout().get(0).encoding())
                .isEqualTo(inListpack);
    }

    @ParameterizedTest
    @EnumSource
    void theEndsHaveNoNeighboursAndIndexesPastThemNoEntries(Kind kind) {
        assertThat(kind.of().first()).isEmpty();
        assertThat(kind.of().last()).isEmpty();
        PackedList list = kind.of("a", "b");
        assertThat(list.get(-2).previous()).isEmpty();
        assertThat(list.get(1).next()).isEmpty();
        for (int index : new int[] {2, -3, Integer.MIN_VALUE, Integer.MAX_VALUE}) {
            assertThatThrownBy(() -> list.get(index)).isInstanceOf(IndexOutOfBoundsException.class);
            assertThat(list.deleteRange(index, 1)).isZero();
        }
        assertThat(list.deleteRange(1, Integer.MAX_VALUE)).isOne();
    }

    @ParameterizedTest
    @EnumSource
    void aSkipOfOneSearchesFieldsAndNotValues(Kind kind) {
        PackedList list = kind.of("a", "b", "b", 7);
        assertThat(list.get(0).find(PackedValue.of("b"), 1).orElseThrow().offset())
                .isEqualTo(list.get(2).offset());
        assertThat(list.get(0).find(PackedValue.of(7), 1)).isEmpty();
        assertThat(list.get(1).find(PackedValue.of("7"), 1)).isPresent();
        assertThat(list.get(0).find(PackedValue.of("b"), Integer.MAX_VALUE)).isEmpty();
    }

    @ParameterizedTest
    @EnumSource
    void anEntryFromBeforeAnEditIsRefused(Kind kind) {
        PackedList list = kind.of("a", "b");
        PackedEntry outdated = list.get(1);
        Iterator<PackedEntry> entries = list.iterator();
        list.get(0).replace(PackedValue.of("c"));
        assertThatThrownBy(outdated::delete).isInstanceOf(ConcurrentModificationException.class);
        assertThatThrownBy(entries::next).isInstanceOf(ConcurrentModificationException.class);
        assertThat(list.values()).containsExactly(PackedValue.of("c"), PackedValue.of("b"));
    }

    @ParameterizedTest
    @EnumSource
    void theHeaderHoldsTheCountAgainOnceItFits(Kind kind) {
        PackedList list =
                kind.from(kind.of(Collections.nCopies(70_000, 1).toArray()).toByteArray());
        assertThat(list.size()).isEqualTo(70_000);
        list.deleteRange(0, 70_000 - 65_535);
        assertThat(declaredCount(kind, list)).isEqualTo(-1);
        list.get(-1).delete();
        assertThat(declaredCount(kind, list)).isEqualTo(65_534);

        byte[] uncounted = kind.of("a").toByteArray();
        int countOffset = kind == Kind.ZIPLIST ? 8 : 4;
        Arrays.fill(uncounted, countOffset, countOffset + 2, (byte) 0xFF);
        assertThat(declaredCount(kind, kind.from(uncounted))).isOne();
    }

    private static int declaredCount(Kind kind, PackedList list) {
        EntryCursor cursor = kind.cursor();
        cursor.reset(list.toByteArray(), 0, list.byteCount());
        return cursor.declaredCount();
    }

    @ParameterizedTest
    @EnumSource
    void theCapacityLastsUntilTheListIsShrunk(Kind kind) {
        PackedList list = kind.withCapacity(100);
        PackedEntry entry = list.addLast(PackedValue.of("a"));
        assertThat(list.capacity()).isEqualTo(100);
        list.shrinkToFit();
        assertThat(list.capacity()).isEqualTo(list.byteCount());
        assertThat(entry.value().utf8()).isEqualTo("a");
        assertThatThrownBy(() -> kind.withCapacity(-1)).isInstanceOf(IllegalArgumentException.class);
    }

    @ParameterizedTest
    @EnumSource
    void aListSharesNoArrayWithItsCaller(Kind kind) {
        byte[] bytes = kind.of("a").toByteArray();
        PackedList list = kind.from(bytes);
        Arrays.fill(bytes, (byte) 0);
        Arrays.fill(list.toByteArray(), (byte) 0);
        assertThat(list.values()).containsExactly(PackedValue.of("a"));
    }

    @Test
    void aValueIsAnIntegerOnlyInCanonicalFormAndPrintsSafely() {
        assertThat(PackedValue.of("-7")).isEqualTo(PackedValue.of(-7)).hasSameHashCodeAs(PackedValue.of(-7));
        assertThat(PackedValue.of("-7").integer()).isEqualTo(-7);
        assertThatThrownBy(PackedValue.of("07")::integer).hasMessage("not an integer: \"07\"");
        assertThat(PackedValue.of("\033[2J\"\\\u00fc")).hasToString("\"\\x1b[2J\\x22\\x5c\\xc3\\xbc\"");
    }
}
