package io.rdbkit.inspector.damage.explain;

import static org.assertj.core.api.Assertions.assertThat;

import io.rdbkit.fixtures.Dumps;
import io.rdbkit.fixtures.RdbBuilder;
import io.rdbkit.inspector.ExplainOptions;
import io.rdbkit.inspector.ExplainedField;
import io.rdbkit.inspector.ExplainedField.Role;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.RdbException;
import java.io.IOException;
import org.junit.jupiter.api.Test;

class SnapshotExplanationTest {
    private static final ExplainOptions ALL = ExplainOptions.defaults();

    private static RdbBuilder start() {
        return RdbBuilder.redis(11).selectDb(0);
    }

    @Test
    void goesThroughLzfIntoEntries() throws IOException {
        byte[] file =
                start().key(17, "z").lzfStr(RdbBuilder.listpack("a", 10086)).end();
        assertThat(Explained.of(file).lines())
                .containsSubsequence(
                        "record's type: type 17: zset as listpack",
                        "key: \"z\" (in database 0)",
                        "listpack's form: LZF: 15 bytes that expand to 14",
                        "listpack's entry count: 2",
                        "member's tag: string of 1 byte",
                        "member: \"a\"",
                        "back length: 2 bytes",
                        "score's tag: integer of 16 bits",
                        "score: 10086",
                        "end mark: the listpack ends");
    }

    @Test
    void saysWhatEachLzfInstructionDoes() throws IOException {
        byte[] file = start().key(0, "k").hex("c3 08 12  016162 8001 e00101").end();
        assertThat(Explained.of(file).lines())
                .containsSequence(
                        "LZF literal: 2 bytes to +0: \"ab\"",
                        "LZF copy: 6 bytes to +2: from +0, 2 back",
                        "LZF copy: 10 bytes to +8: from +6, 2 back",
                        "value: \"" + "ab".repeat(9) + "\"");
    }

    @Test
    void aKeyComesWithItsExpiryFromEachDatabaseThatHasIt() throws IOException {
        byte[] file = start().key(0, "k")
                .str("zero")
                .key(0, "other")
                .str("x")
                .selectDb(3)
                .expiresAtMillis(4102444800000L)
                .aux("between", "them")
                .key(0, "k")
                .str("three")
                .end();
        assertThat(Explained.of(file, ALL.withKey(Bytes.of("k"))).lines())
                .containsSubsequence(
                        "value: \"zero\"",
                        "expiry in milliseconds: 4102444800000: 2100-01-01T00:00:00Z",
                        "key: \"k\" (in database 3)")
                .doesNotContain("value: \"x\"");
        assertThat(Explained.of(file, ALL.withKey(3, Bytes.of("k"))).lines())
                .contains("value: \"three\"")
                .doesNotContain("value: \"zero\"");
        assertThat(Explained.of(file, ALL.withKey(1, Bytes.of("k"))).found()).isFalse();
    }

    @Test
    void aKeyDbKeyComesWithItsMembersExpiries() throws IOException {
        byte[] file = Dumps.all().stream()
                .filter(dump -> dump.name().equals("keydb/member-expiry"))
                .findFirst()
                .orElseThrow()
                .bytes();
        assertThat(Explained.of(file, ALL.withKey(Bytes.of("bar"))).lines()).contains("aux value: \"4102444800007\"");
    }

    @Test
    void showsADeletedStreamEntryAsHidden() throws IOException {
        byte[] node = RdbBuilder.listpack(1, 1, 1, "f", 0, 3, 0, 0, "secret", 4, 2, 5, 1, "kept", 4);
        byte[] id = new RdbBuilder().be(100, 8).be(0, 8).bytes();
        Explained explained = Explained.of(start().key(15, "s")
                .len(1)
                .str(id, node)
                .u8(1)
                .len(105)
                .u8(1, 0)
                .end());
        assertThat(explained.lines()).contains("entry's sequence after the node's: 1, so its ID is 105-1");
        assertThat(explained.fields())
                .filteredOn(field -> field.role() == Role.HIDDEN)
                .extracting(ExplainedField::meaning)
                .startsWith("3: deleted, with the master fields")
                .contains("\"secret\" (hidden: the entry was deleted)")
                .noneMatch(meaning -> meaning.contains("kept") || meaning.contains("live"));
    }

    @Test
    void showsSpareBytesAndBytesAfterTheChecksumAsHidden() throws IOException {
        byte[] snapshot =
                start().key(9, "h").len(11).hex("01 0161 0203 6869 6f6c64 ff").end();
        assertThat(Explained.of(new RdbBuilder().raw(snapshot).raw("stowaway").bytes())
                        .fields())
                .filteredOn(field -> field.role() == Role.HIDDEN)
                .extracting(field -> field.name() + " " + field.bytes())
                .containsExactly("spare bytes old", "bytes after the end stowaway");
    }

    @Test
    void aStringTooLongForMemoryIsAbbreviatedAroundTheMark() throws IOException {
        byte[] value = new byte[3 << 20];
        value[2 << 20] = 'M';
        RdbBuilder raw = start().key(0, "k").len(value.length);
        int offset = raw.size() + (2 << 20);
        Explained marked = Explained.of(raw.raw(value).end(), ALL.withOffset(offset));
        assertThat(marked.last().meaning()).startsWith("\"M\\x00");
        assertThat(marked.fields()).hasSizeLessThan(8);

        byte[] compressed = start().key(0, "k").lzfStr(value).end();
        Explained whole = Explained.of(compressed);
        assertThat(whole.checkTiling(compressed, 0)).isEqualTo(compressed.length);
        assertThat(whole.lines()).contains("LZF data: 98288 more instructions in 3243504 bytes");
    }

    @Test
    void stopsAtTheBadByteOfAnEntry() throws IOException {
        RdbBuilder file = start().key(20, "s").len(13).hex("0d000000 0200 816102 8162");
        int bad = file.size();
        Explained explained = Explained.of(file.hex("07 ff").end());
        assertThat(explained.lines())
                .contains("member: \"a\"")
                .endsWith("DAMAGE: expected a back length of 2, found 0x07");
        assertThat(explained.last().offset()).isEqualTo(bad);
    }

    @Test
    void explainsTheEntriesBeforeAWrongEndMark() throws IOException {
        byte[] file =
                start().key(20, "s").len(10).hex("0a000000 0100 816102 00").end();
        assertThat(Explained.of(file).lines())
                .contains("entry 0: \"a\"")
                .endsWith("DAMAGE: expected the listpack's end mark 0xff, found 0x00");
    }

    @Test
    void stopsAtTheBadLzfInstruction() throws IOException {
        RdbBuilder file = start().key(0, "k").hex("c3 05 08 016162");
        int bad = file.size();
        ExplainedField damage = Explained.of(file.hex("8009").end()).last();
        assertThat(damage.offset()).isEqualTo(bad);
        assertThat(damage.meaning())
                .isEqualTo("expected an LZF copy from within the data, found one from 10 bytes back");
    }

    @Test
    void anOffsetBehindDamageShowsItsBytesAndTheDamagedRecord() throws IOException {
        RdbBuilder file = start().key(0, "a").str("1");
        int bad = file.size();
        Explained explained = Explained.of(file.u8(99).raw(new byte[500]).end(), ALL.withOffset(400));
        assertThat(explained.fields())
                .extracting(ExplainedField::offset)
                .containsExactly((long) bad, bad + 1L, 368L, (long) bad);
        assertThat(explained.fault()).hasMessageContaining("a known value type or opcode");
    }

    @Test
    void damageIsNotTakenForAnAbsentKey() throws IOException {
        byte[] file = start().key(0, "a").str("1").u8(99).key(0, "b").str("2").end();
        assertThat(Explained.of(file, ALL.withKey(Bytes.of("b"))).fault()).isNotNull();
    }

    @Test
    void saysWhetherTheChecksumIsRight() throws IOException {
        assertThat(Explained.of(start().end()).last().meaning()).endsWith(": right");
        assertThat(Explained.of(start().endWithZeroChecksum()).last().meaning()).contains("turned off");
        assertThat(Explained.of(start().endWithWrongChecksum()).fault().kind())
                .isEqualTo(RdbException.Kind.WRONG_CHECKSUM);
    }
}
