package io.rdbkit.converter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TargetTest {
    @ParameterizedTest
    @CsvSource({
        "Redis-7,redis-7.0",
        "7.0.15,redis-7.0",
        "redis 6.2,redis-6.2",
        "v7.4,redis-7.4",
        "redis7.x,redis-7.0",
        "8.10,redis-8.10",
        "2.6,redis-2.6",
        "VALKEY8,valkey-8.0",
        "valkey-9.1.3,valkey-9.1",
        "valkey:7.2,valkey-7.2",
        "KeyDB,keydb",
        "keydb-6.3.4,keydb",
        "rdb-9,redis-5.0",
        "RDB11,redis-7.2",
        "rdb-80,valkey-9.0"
    })
    void isSpelledAsPeopleDo(String typed, String name) {
        assertThat(Target.parse(typed).name()).isEqualTo(name);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "redis", "valkey", "9", "8.1", "redis-7.1", "rdb-16", "rdb-5", "rdb-9.1", "reddis-7"})
    void isNeverGuessed(String typed) {
        assertThatThrownBy(() -> Target.parse(typed))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining("redis-6.2");
    }
}
