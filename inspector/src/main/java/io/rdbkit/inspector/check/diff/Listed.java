package io.rdbkit.inspector.check.diff;

import static java.util.Objects.requireNonNull;

import io.rdbkit.inspector.Difference;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.ValueType;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/** A difference as it is handed to the caller. */
record Listed(
        @Override Kind kind,
        RecordSummary summary,
        @Override List<Change> changes,
        @Override long unlistedChangeCount,
        @Override List<Change> contents,
        @Override long unlistedContentCount)
        implements Difference {
    Listed(Kind kind, RecordSummary summary, List<Change> changes, long unlistedChangeCount) {
        this(kind, summary, changes, unlistedChangeCount, List.of(), 0);
    }

    /** One change in words. */
    record Worded(
            @Override String part,
            @Override Optional<String> before,
            @Override Optional<String> after) implements Change {}

    static Listed changed(
            RecordSummary before, RecordSummary after, boolean valueDiffers, @Nullable InnerChanges inner) {
        List<Change> changes = new ArrayList<>();
        if (before.expiresAtMillis() != after.expiresAtMillis()) {
            changes.add(
                    change("expiry", Wording.time(before.expiresAtMillis()), Wording.time(after.expiresAtMillis())));
        }
        if (!valueDiffers) {
            return new Listed(Kind.CHANGED, before, List.copyOf(changes), 0);
        }
        if (before.type() != after.type()) {
            changes.add(change(
                    "type",
                    requireNonNull(before.type()).label(),
                    requireNonNull(after.type()).label()));
        } else if (inner == null || inner.count == 0) {
            changes.add(change("contents", describeSize(before), "other contents, " + describeSize(after)));
        } else {
            if (before.size() != after.size()) {
                changes.add(change("size", describeSize(before), describeSize(after)));
            }
            changes.addAll(inner.worded());
        }
        return new Listed(Kind.CHANGED, before, List.copyOf(changes), inner == null ? 0 : inner.unlistedCount());
    }

    private static Change change(String part, String before, String after) {
        return new Worded(part, Optional.of(before), Optional.of(after));
    }

    private static String describeSize(RecordSummary record) {
        ValueType type = record.type();
        String unit = type == null
                ? switch (record.subject()) {
                    case FUNCTION -> "byte";
                    case COMMANDS -> "command";
                    default -> "";
                }
                : switch (type) {
                    case STRING -> "byte";
                    case LIST, SET, SORTED_SET, HASH, STREAM, ARRAY, PATH_HASH -> "element";
                    default -> "";
                };
        return unit.isEmpty() ? "opaque data" : record.size() + " " + unit + (record.size() == 1 ? "" : "s");
    }

    @Override
    public Subject subject() {
        return summary.subject();
    }

    @Override
    public Bytes name() {
        return summary.name();
    }

    @Override
    public OptionalInt database() {
        return summary.database() < 0 ? OptionalInt.empty() : OptionalInt.of(summary.database());
    }

    @Override
    public Optional<ValueType> type() {
        return Optional.ofNullable(summary.type());
    }
}
