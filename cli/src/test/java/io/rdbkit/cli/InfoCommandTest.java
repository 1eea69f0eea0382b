package io.rdbkit.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.rdbkit.fixtures.Dumps;
import io.rdbkit.fixtures.RdbBuilder;
import org.junit.jupiter.api.Test;

class InfoCommandTest {
    @Test
    void describesADumpAndGroupsServersThatFareAlike() {
        String text =
                Run.of("info", Dumps.named("redis-6.2/streams").path()).exits(0).out();

        assertThat(text)
                .containsPattern("Format +RDB 9, .*checksum valid")
                .containsPattern("Written by +Redis 6\\.2\\.")
                .containsPattern("redis-2.6 to 4.0 +streams +no: refuses the header REDIS0009")
                .containsPattern("valkey-7.2 to 9.2 +nothing +yes");
    }

    @Test
    void keepsAuxFieldsAndKeysInert() {
        byte[] file = RdbBuilder.redis(9)
                .aux("redis-ver", "\033[2J")
                .aux("repl-id", "\r\233")
                .aux("\033]0;", "\007")
                .selectDb(0)
                .expiresAtMillis(1)
                .key(0, "\033[31m")
                .str("v")
                .end();

        assertThat(Run.withInput(file, "info", "-").exits(0).out())
                .matches("[\\n -~]*")
                .contains("Redis \\x1b[2J", "\\x0d\\x9b", "\\x1b]0;", "\"\\x1b[31m\"");
        assertThat(Run.withInput(file, "info", "-", "--json").exits(0).out())
                .matches("[\\n -~]*")
                .contains("\"server_version\": \"\\\\x1b[2J\"", "\"created_at\": null");
    }

    @Test
    void saysWhenCountsAreFiltered() {
        assertThat(Run.of("info", Dumps.named("redis-6.2/basic").path(), "--db", 9)
                        .exits(0)
                        .out())
                .containsPattern("Keys +0 that pass the filter");
    }

    @Test
    void refusesDamageAndAMissingFile() {
        assertThat(Run.withInput(RdbBuilder.redis(9).endWithWrongChecksum(), "info", "-")
                        .exits(3)
                        .err())
                .contains("checksum");
        assertThat(Run.of("info", "no-such.rdb").exits(5).err()).contains("no-such.rdb");
    }
}
