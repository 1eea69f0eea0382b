package io.rdbkit.spark.storage;

import io.rdbkit.converter.LossKind;
import java.util.EnumSet;

/** The kinds of loss that a user accepts, in the words of {@code rdbkit convert --allow-loss}. */
public final class AllowedLosses {
    private AllowedLosses() {}

    public static EnumSet<LossKind> parse(String commaSeparated) {
        EnumSet<LossKind> allowed = EnumSet.noneOf(LossKind.class);
        for (String kind : commaSeparated.split(",", -1)) {
            if (kind.strip().equalsIgnoreCase("all")) {
                allowed.addAll(EnumSet.allOf(LossKind.class));
            } else if (!kind.isBlank()) {
                allowed.add(LossKind.parse(kind));
            }
        }
        return allowed;
    }
}
