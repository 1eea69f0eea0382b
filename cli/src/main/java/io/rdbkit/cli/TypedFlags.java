package io.rdbkit.cli;

import io.rdbkit.converter.ConvertFlags;
import io.rdbkit.converter.ConvertOptions;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Hands the flags that picocli has filled in to the library, which reads their values for every front end. */
final class TypedFlags {
    private final Map<String, List<String>> given = new HashMap<>();

    TypedFlags add(String flag, List<String> values) {
        if (!values.isEmpty()) {
            given.put(flag, values);
        }
        return this;
    }

    TypedFlags add(String flag, @Nullable String value) {
        return value == null ? this : add(flag, List.of(value));
    }

    TypedFlags add(String flag, boolean isGiven) {
        if (isGiven) {
            given.put(flag, List.of());
        }
        return this;
    }

    /** For flags among which there is no {@code --keys-from}. */
    ConvertOptions applyTo(ConvertOptions options) {
        return applyTo(options, name -> {
            throw new IllegalStateException("only the filters read lists");
        });
    }

    ConvertOptions applyTo(ConvertOptions options, ConvertFlags.KeyListReader lists) {
        try {
            return given.isEmpty() ? options : flags().applyTo(options, lists);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    ConvertFlags flags() {
        try {
            return ConvertFlags.of(given);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
