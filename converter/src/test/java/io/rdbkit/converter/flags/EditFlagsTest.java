package io.rdbkit.converter.flags;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.UsageException;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class EditFlagsTest {
    @Test
    void aSecretThatTheLocaleHasRuinedIsRefused() throws IOException {
        GivenFlags masks = new GivenFlags(Map.of("--mask", List.of("*")));
        assertThat(EditFlags.secret(masks, "cl\u00e9")).isEqualTo(Bytes.of("cl\u00e9"));
        assertThatThrownBy(() -> EditFlags.secret(masks, "cl\ufffd\ufffd"))
                .isInstanceOf(UsageException.class)
                .hasMessageContaining("--mask-secret-file");
        assertThat(EditFlags.secret(new GivenFlags(Map.of()), "\ufffd")).isNull();
    }
}
