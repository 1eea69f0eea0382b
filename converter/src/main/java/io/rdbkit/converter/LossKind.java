package io.rdbkit.converter;

import io.rdbkit.converter.report.Labels;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.UsageException;
import java.util.ArrayList;
import java.util.List;

/** A kind of data that some target cannot hold. Later releases may add more. */
public enum LossKind {
    /** Stream keys. */
    STREAMS("streams are left out"),
    /** Module keys. */
    MODULE_VALUES("module keys are left out"),
    /** Modules' data that belongs to no key. */
    MODULE_AUX("modules' data that belongs to no key is left out"),
    /** Function libraries. */
    FUNCTIONS("function libraries are left out"),
    /** Function libraries that only Valkey can run. */
    VALKEY_FUNCTIONS("libraries that only Valkey can run are left out"),
    /** Expiries of hash fields. */
    FIELD_EXPIRIES("hash fields stay, and no longer expire"),
    /** Field expiries after 2^48 - 1 milliseconds, or in commands after 2^46 - 1. */
    DISTANT_FIELD_EXPIRIES("field expiries thousands of years away are brought forward to the latest possible"),
    /** Expiries of the members of sets and sorted sets. */
    MEMBER_EXPIRIES("members of sets and sorted sets stay, and no longer expire"),
    /** Modules' metadata on keys. */
    KEY_METADATA("keys stay, without their modules' metadata"),
    /** What a stream remembers in order to refuse repeated messages, and settings for it other than the defaults. */
    STREAM_IDEMPOTENCY("streams stay, and forget their producers' message IDs and the settings for them"),
    /** That a stream's pending entries have no owner. */
    RELEASED_ENTRIES("pending stream entries with no owner go to a new consumer, \"released\""),
    /** Array keys. */
    ARRAYS("arrays are left out"),
    /** Path hash keys. */
    PATH_HASHES("path hashes are left out"),
    /** Valkey's record of a slot import under way. */
    SLOT_IMPORTS("keys of slots that were half imported become visible"),
    /** KeyDB's cron keys. */
    CRON_JOBS("cron jobs are left out"),
    /** The flags that memcached clients stored in Dragonfly. */
    MEMCACHED_FLAGS("keys stay, without their memcached flags"),
    /** The commands after the snapshot in an append-only file. */
    LATER_COMMANDS("writes that came after the snapshot are left out"),
    /** Kept commands that the target lacks, or that have an option which it lacks. Each is a sample, with its count. */
    NEWER_COMMANDS(
            "commands that the target lacks are left out, and it skips or misreads those with an option that it lacks"),
    /** Bytes after the snapshot that are neither commands nor padding. */
    TRAILING_BYTES("unknown bytes after the snapshot are left out"),
    /** Keys outside database 0, which a cluster does not have. */
    DATABASES("keys outside database 0 are left out"),
    /** Keys whose cluster slot belongs to no part of a split. */
    UNOWNED_SLOTS("keys in slots that no part has are left out"),
    /** Keys that share a database and a name. Only a {@link DuplicatePolicy} allows this. */
    DUPLICATE_KEYS("of keys with the same database and name, --on-duplicate keeps one"),
    /** Different libraries that share their name or a function's. Only a {@link DuplicatePolicy} allows this. */
    DUPLICATE_FUNCTIONS(
            "of different libraries with the same name, or with a function of the same name, --on-duplicate keeps one"),
    /** A module's data that belongs to no key, and differs between inputs. Only a {@link DuplicatePolicy} allows this. */
    DUPLICATE_MODULE_AUX("of a module's different data that belongs to no key, --on-duplicate keeps one input's"),
    /** When a stream's consumers were last seen. Only a running server that denies {@code RESTORE} loses this. */
    CONSUMER_TIMES("consumers of streams stay, and count as seen at the time of the load");

    private final String consequence;

    LossKind(String consequence) {
        this.consequence = consequence;
    }

    /**
     * The kind with this {@link #label()}, in any case.
     *
     * @throws UsageException if there is none; the message lists those that there are
     */
    public static LossKind parse(String label) {
        List<String> labels = new ArrayList<>();
        for (LossKind kind : values()) {
            if (kind.label().equalsIgnoreCase(label.strip().replace('_', '-'))) {
                return kind;
            }
            labels.add(kind.label());
        }
        throw new UsageException(
                "there is no kind of loss \"" + Bytes.of(label) + "\". Choose from " + String.join(", ", labels) + ".");
    }

    /** The name that users type, such as {@code field-expiries}. */
    public String label() {
        return Labels.of(this);
    }

    /** What {@link Loss#count()} counts: {@code key}, {@code library}, {@code record}, {@code command} or {@code byte}. */
    public String unit() {
        return switch (this) {
            case FUNCTIONS, VALKEY_FUNCTIONS, DUPLICATE_FUNCTIONS -> "library";
            case MODULE_AUX, DUPLICATE_MODULE_AUX, SLOT_IMPORTS -> "record";
            case LATER_COMMANDS, NEWER_COMMANDS -> "command";
            case TRAILING_BYTES -> "byte";
            default -> "key";
        };
    }

    /** Whether it is the {@link DuplicatePolicy} that allows this loss, and not {@link ConvertOptions#allowedLosses}. */
    public boolean isDuplicate() {
        return this == DUPLICATE_KEYS || this == DUPLICATE_FUNCTIONS || this == DUPLICATE_MODULE_AUX;
    }

    /** What happens to the data when this loss is allowed. */
    public String consequence() {
        return consequence;
    }
}
