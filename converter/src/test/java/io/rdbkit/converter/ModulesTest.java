package io.rdbkit.converter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.rdbkit.fixtures.DumpRefusedException;
import io.rdbkit.fixtures.RdbBuilder;
import io.rdbkit.fixtures.RedisServer;
import io.rdbkit.reader.ModuleType;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ModulesTest {
    private static final byte[] INPUT = RdbBuilder.redis(14)
            .u8(247)
            .len(ModuleType.of("ft_index0", 1).id())
            .len(2)
            .len(1)
            .len(2)
            .len(0)
            .len(0)
            .selectDb(0)
            .key(7, "doc")
            .len(ModuleType.of("ReJSON-RL", 4).id())
            .len(5)
            .str("x")
            .len(3)
            .le(0, 4)
            .len(4)
            .f64(1)
            .len(1)
            .len(-1)
            .len(0)
            .key(0, "plain")
            .str("v")
            .end();

    @TempDir
    Path folder;

    @Test
    void moduleDataIsCopiedWithAWarningThatNamesIt() throws IOException {
        Converted converted = Converted.of(INPUT, "8.8");
        assertThat(converted.bytes()).isEqualTo(INPUT);
        assertThat(converted.report().remarks())
                .singleElement()
                .matches(Remark::isWarning)
                .extracting(Remark::message)
                .asString()
                .contains("ReJSON-RL, ft_index0");
    }

    @Test
    void aVersionThatTheTargetsModuleCannotReadIsWarnedOf() throws IOException {
        assertThat(Converted.of(INPUT, "8.6").remarkIds()).contains("module-version");
    }

    @Test
    @Tag("server")
    void droppingModulesRescuesADumpThatAServerRefuses() throws IOException {
        assertThatThrownBy(() -> Converted.of(INPUT, Converted.to("7.0").withDroppedModules(List.of("ReJSON-RL")))
                        .loadIn("redis-7.0", folder))
                .isInstanceOf(DumpRefusedException.class);
        Converted converted = Converted.of(
                INPUT, Converted.to("7.0").withDroppedModules(List.of("ReJSON-RL", "ft_index0", "misspelt")));
        assertThat(converted.remarkIds()).containsExactly("module-not-found", "dropped-modules");
        try (RedisServer server = converted.loadIn("redis-7.0", folder)) {
            assertThat(server.jedis().keys("*")).containsExactly("plain");
        }
    }

    @Test
    void aModulesAuxCanGoWhileItsKeysStay() throws IOException {
        Converted converted = Converted.of(INPUT, Converted.to("4.0").withDroppedModuleAux(List.of("all")));
        assertThat(converted.types()).containsOnlyKeys("doc", "plain");
        assertThat(converted.report().losses()).isEmpty();
    }

    @Test
    void serversFromBeforeModulesLoseThem() {
        assertThat(Converted.refusals(INPUT, "4.0")).isEqualTo(Map.of(LossKind.MODULE_AUX, 1L));
        assertThat(Converted.refusals(INPUT, "3.2"))
                .isEqualTo(Map.of(LossKind.MODULE_AUX, 1L, LossKind.MODULE_VALUES, 1L));
    }
}
