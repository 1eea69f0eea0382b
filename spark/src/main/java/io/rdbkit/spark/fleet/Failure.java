package io.rdbkit.spark.fleet;

import io.rdbkit.reader.RdbException;
import java.io.Serializable;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;

/** Why a file was not converted. {@code details} has a fault's address and advice, under their names in the JSON. */
record Failure(String message, Map<String, Serializable> details) implements Serializable {
    private static final String ADVICE = "advice";

    Failure(String message) {
        this(message, Map.of());
    }

    static Failure of(RdbException damage) {
        Map<String, Serializable> details = new LinkedHashMap<>();
        details.put("kind", damage.kind().name().toLowerCase(Locale.ROOT).replace('_', '-'));
        damage.offset().ifPresent(offset -> details.put("offset", offset));
        damage.key().ifPresent(key -> {
            details.put("database", damage.database().orElse(0));
            details.put("key", key.toString());
        });
        damage.offsetInValue().ifPresent(offset -> details.put("offset_in_value", offset));
        details.put("expected", damage.expected());
        details.put("found", damage.found());
        details.put(ADVICE, damage.advice());
        return new Failure(String.valueOf(damage.getMessage()), details);
    }

    /** The message, then any advice on a line of its own. */
    String text() {
        return details.containsKey(ADVICE) ? message + "\n" + details.get(ADVICE) : message;
    }
}
