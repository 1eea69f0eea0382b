package io.rdbkit.spark.fleet;

import io.rdbkit.reader.RdbException;
import java.io.Serializable;
import java.util.LinkedHashMap;
import java.util.Map;

/** Why a file was not converted. {@code details} has a fault's address and advice, under their names in the JSON. */
record Failure(String message, Map<String, Object> details) implements Serializable {
    private static final String ADVICE = "advice";

    Failure(String message) {
        this(message, Map.of());
    }

    static Failure of(RdbException damage) {
        return new Failure(String.valueOf(damage.getMessage()), new LinkedHashMap<>(damage.details()));
    }

    /** The message, then any advice on a line of its own. */
    String text() {
        return details.containsKey(ADVICE) ? message + "\n" + details.get(ADVICE) : message;
    }
}
