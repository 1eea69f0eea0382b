package io.rdbkit.converter;

import static io.rdbkit.converter.Snapshots.DEFAULTS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.rdbkit.fixtures.RdbBuilder;
import io.rdbkit.fixtures.RedisServer;
import io.rdbkit.reader.ElementCursor;
import io.rdbkit.reader.KeyHeader;
import io.rdbkit.reader.RdbReader;
import io.rdbkit.reader.Source;
import io.rdbkit.reader.ValueType;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ExpiryPolicyTest {
    private static final long WRITTEN = 1_600_000_000_000L;
    private static final long LATER = 4_000_000_000_000L;

    @TempDir
    Path folder;

    private static RdbBuilder oldStrings(int version) {
        return RdbBuilder.redis(version)
                .aux("ctime", WRITTEN / 1000)
                .selectDb(0)
                .key(0, "lasting")
                .str("v")
                .expiresAtMillis(WRITTEN + 1000)
                .key(0, "soon")
                .str("v")
                .u8(253)
                .le(WRITTEN / 1000 + 5, 4)
                .key(0, "late")
                .str("v");
    }

    /** With a packed hash whose every field expires, and a plain one with a field that does not. */
    private static RdbBuilder oldBackup() {
        return oldStrings(12)
                .key(25, "packed")
                .le(WRITTEN + 1000, 8)
                .str((Object) RdbBuilder.listpack("soon", "v", WRITTEN + 1000))
                .key(24, "plain")
                .le(WRITTEN + 1000, 8)
                .len(3)
                .len(1)
                .str("soon", "v")
                .len(4001)
                .str("late", "v")
                .len(0)
                .str("lasting", "v");
    }

    private ConversionReport convert(RdbBuilder input, ConvertOptions options) throws IOException {
        return Converter.convert(
                Snapshots.source(input),
                Destination.of(folder.resolve("out.rdb")).withOverwrite(true),
                options);
    }

    /** Each key and field, with the time from {@code base} to its expiry. */
    private List<String> lives(ConvertOptions options, long base) throws IOException {
        convert(oldBackup(), options);
        List<String> lives = new ArrayList<>();
        try (RdbReader reader = RdbReader.open(Source.of(folder.resolve("out.rdb")))) {
            while (reader.nextKey()) {
                if (reader.type() == ValueType.STRING) {
                    lives.add(reader.key() + life(reader.expiresAtMillis(), base));
                    continue;
                }
                for (ElementCursor field = reader.elements(); field.next(); ) {
                    lives.add(reader.key() + "/" + field.member() + life(field.expiresAtMillis(), base));
                }
            }
        }
        return lives;
    }

    private static String life(long expiry, long base) {
        return expiry == KeyHeader.NO_EXPIRY ? "" : "+" + (expiry - base);
    }

    @ParameterizedTest
    @ValueSource(strings = {"redis-7.4", "valkey-9", "keydb"})
    void fieldsFollowTheirKeys(String target) throws IOException {
        ConvertOptions options = DEFAULTS.withTarget(Target.parse(target));
        List<String> kept = lives(options, WRITTEN);
        assertThat(kept)
                .containsExactly(
                        "lasting",
                        "soon+1000",
                        "late+5000",
                        "packed/soon+1000",
                        "plain/soon+1000",
                        "plain/late+5000",
                        "plain/lasting");
        assertThat(lives(options.withExpiryPolicy(ExpiryPolicy.shiftTo(Instant.ofEpochMilli(LATER))), LATER))
                .isEqualTo(kept);
        assertThat(lives(
                        options.withExpiryPolicy(ExpiryPolicy.dropExpiredAt(Instant.ofEpochMilli(WRITTEN + 5000))),
                        WRITTEN))
                .containsExactly("lasting", "late+5000", "plain/late+5000", "plain/lasting");
        assertThat(lives(options.withExpiryPolicy(ExpiryPolicy.strip()), 0))
                .containsExactly("lasting", "soon", "late", "packed/soon", "plain/soon", "plain/late", "plain/lasting");
    }

    @Test
    @Tag("server")
    void strippedFieldExpiriesAreNoLoss() throws IOException {
        convert(oldBackup(), DEFAULTS.withTarget(Target.parse("7.0")).withExpiryPolicy(ExpiryPolicy.strip()));
        try (RedisServer server = RedisServer.load("redis-7.0", folder.resolve("out.rdb"))) {
            assertThat(server.jedis().dbSize()).isEqualTo(5);
            assertThat(server.jedis().hlen("plain")).isEqualTo(3);
        }
    }

    @Test
    @Tag("server")
    void anOldBackupWarnsUntilItIsShifted() throws IOException {
        assertThat(Snapshots.remarks(convert(oldStrings(9), DEFAULTS))).contains("mostly-expired");
        try (RedisServer server = RedisServer.load("redis-7.0", folder.resolve("out.rdb"))) {
            assertThat(server.jedis().keys("*")).containsExactly("lasting");
        }
        ConvertOptions shift = DEFAULTS.withExpiryPolicy(ExpiryPolicy.shiftTo(Instant.ofEpochMilli(LATER)));
        assertThat(Snapshots.remarks(convert(oldStrings(9), shift))).doesNotContain("mostly-expired");
        Converter.convert(folder.resolve("out.rdb"), folder.resolve("twice.rdb"), shift);
        try (RedisServer server = RedisServer.load("redis-7.0", folder.resolve("twice.rdb"))) {
            assertThat(server.call("PEXPIRETIME", "late")).isEqualTo(LATER + 5000);
        }
        assertThat(Snapshots.remarks(convert(oldStrings(9).key(0, "another").str("v"), DEFAULTS)))
                .doesNotContain("mostly-expired");
    }

    @Test
    @Tag("server")
    void aShiftNeedsTheSnapshotsDateAndNeverWrapsRound() throws IOException {
        ConvertOptions shift = DEFAULTS.withExpiryPolicy(ExpiryPolicy.shiftTo(Instant.ofEpochMilli(LATER)));
        assertThatThrownBy(() -> convert(RdbBuilder.redis(6), shift)).hasMessageContaining("Strip them instead");
        convert(oldStrings(9).expiresAtMillis(Long.MAX_VALUE - 1).key(0, "last").str("v"), shift);
        try (RedisServer server = RedisServer.load("redis-7.0", folder.resolve("out.rdb"))) {
            assertThat(server.call("PEXPIRETIME", "last")).isEqualTo(Long.MAX_VALUE);
        }
    }
}
