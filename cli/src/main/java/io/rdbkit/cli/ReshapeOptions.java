package io.rdbkit.cli;

import io.rdbkit.converter.ConvertOptions;
import io.rdbkit.converter.DuplicatePolicy;
import io.rdbkit.converter.ExpiryPolicy;
import io.rdbkit.reader.UsageException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Which keys a written snapshot has, where, and for how long. */
final class ReshapeOptions {
    @Mixin
    FilterOptions filters = new FilterOptions();

    @Option(
            names = "--move-db",
            paramLabel = "FROM:TO",
            split = ",",
            order = 60,
            description = "Move a database's keys to another.")
    List<String> moves = new ArrayList<>();

    @Option(
            names = "--expiries",
            paramLabel = "POLICY",
            order = 61,
            description =
                    "keep (the default); strip them all; drop what has expired; or shift them by the snapshot's age.")
    String policy = "keep";

    @Option(
            names = "--at",
            paramLabel = "TIME",
            order = 62,
            description = "The time to drop at or shift to, such as 2026-01-31T12:00:00Z. The default is now.")
    @Nullable
    String time;

    @Option(
            names = "--on-duplicate",
            paramLabel = "WHICH",
            order = 63,
            description =
                    "Where a merge or --move-db repeats a name: stop (the default), or keep the first or the last.")
    String duplicates = "stop";

    ConvertOptions applyTo(ConvertOptions options) {
        return options.withFilter(filters.filter(), filters.name())
                .withDuplicatePolicy(duplicatePolicy())
                .withMovedDatabases(movedDatabases())
                .withExpiryPolicy(expiryPolicy());
    }

    private Map<Integer, Integer> movedDatabases() {
        Map<Integer, Integer> moved = new HashMap<>();
        for (String move : moves) {
            String[] ends = move.split(":", -1);
            if (ends.length != 2) {
                throw new UsageException("--move-db takes two databases, such as 3:0, not '" + move + "'.");
            }
            if (moved.put(Arguments.database(ends[0], "--move-db"), Arguments.database(ends[1], "--move-db")) != null) {
                throw new UsageException("--move-db moves database " + ends[0] + " twice. Name it once.");
            }
        }
        return moved;
    }

    private DuplicatePolicy duplicatePolicy() {
        for (DuplicatePolicy known : DuplicatePolicy.values()) {
            if (known.name().equalsIgnoreCase(duplicates.strip())) {
                return known;
            }
        }
        throw new UsageException("--on-duplicate takes stop, first or last, not '" + duplicates + "'.");
    }

    private ExpiryPolicy expiryPolicy() {
        Instant at = time == null ? Instant.ofEpochMilli(System.currentTimeMillis()) : Arguments.time(time, "--at");
        ExpiryPolicy chosen = switch (policy.strip().toLowerCase(Locale.ROOT)) {
            case "keep" -> ExpiryPolicy.keep();
            case "strip" -> ExpiryPolicy.strip();
            case "drop" -> ExpiryPolicy.dropExpiredAt(at);
            case "shift" -> ExpiryPolicy.shiftTo(at);
            default -> throw new UsageException("--expiries takes keep, strip, drop or shift, not '" + policy + "'.");
        };
        if (time != null
                && (chosen.action() == ExpiryPolicy.Action.KEEP || chosen.action() == ExpiryPolicy.Action.STRIP)) {
            throw new UsageException("--at goes with --expiries drop or --expiries shift.");
        }
        return chosen;
    }
}
