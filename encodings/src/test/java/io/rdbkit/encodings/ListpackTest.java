package io.rdbkit.encodings;

import static io.rdbkit.encodings.Samples.hex;
import static io.rdbkit.encodings.Samples.string;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.rdbkit.encodings.Listpack.BackLengthRule;
import io.rdbkit.fixtures.RdbBuilder;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ListpackTest {
    @Test
    void theEmptyListpackHasSevenBytes() {
        assertThat(Listpack.empty().toByteArray()).isEqualTo(hex("07000000 0000 ff"));
    }

    @ParameterizedTest
    @CsvSource({
        "WIDE, 16378, 00ffff", "NARROW, 16378, 7fff", "WIDE, 2097146, 00ffffff", "NARROW, 2097146, 7fffff",
        "WIDE, 16377, 7ffe", "WIDE, 16379, 018080", "WIDE, 125, 7f", "WIDE, 126, 0180"
    })
    void eachRuleWritesItsBackLengthAndIsRecognisedByIt(BackLengthRule rule, int length, String backLength) {
        Listpack written = Listpack.withCapacity(0, rule);
        written.addLast(string(length));
        assertThat(written.toByteArray()).endsWith(hex("78" + backLength + "ff"));

        Listpack read = Listpack.from(written.toByteArray());
        assertThat(read.backLengthRule()).isEqualTo(rule);
        assertThat(read.last().orElseThrow().hasValue(string(length))).isTrue();
    }

    @Test
    void mergedEntriesTakeTheRuleOfTheListThatReceivesThem() {
        Listpack narrow = Listpack.withCapacity(0, BackLengthRule.NARROW);
        narrow.addAll(Kind.LISTPACK.of(string(16378)));
        assertThat(narrow.toByteArray()).isEqualTo(RdbBuilder.listpack("x".repeat(16378)));
    }

    @Test
    void anEditKeepsEvenTheWastefulBytesOfOtherEntries() {
        Listpack list = Listpack.from(hex("0f000000 0200  f1 0500 03  e001 61 03  ff"));
        list.get(0).insertAfter(string(300)).replace(PackedValue.of(1));
        assertThat(list.toByteArray()).isEqualTo(hex("11000000 0300  f1 0500 03  01 01  e001 61 03  ff"));
    }

    @Test
    void deepValidationFindsTheDamageThatShallowValidationMisses() {
        byte[] damaged = hex("0e000000 0200  81 61 02  f1 6627 04  ff");
        Listpack.validateShallow(damaged);
        List<EntryLayout> seen = new ArrayList<>();
        assertThatThrownBy(() -> Listpack.validateDeep(damaged, seen::add))
                .hasMessage("at byte 12: expected a back length of 3, found 0x04");
        assertThat(seen).hasSize(1);
        assertThatThrownBy(() -> Listpack.validateShallow(hex("07000000 0000 00")))
                .isInstanceOf(EncodingException.class);
    }
}
