package io.rdbkit.inspector;

import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.ValueType;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;

/** A key, or something else in a snapshot, that is not alike in two of them. Do not implement this interface. */
public interface Difference {
    /** How it differs. */
    enum Kind {
        /** Only the second input has it. */
        ADDED,
        /** Only the first input has it. */
        REMOVED,
        /** Both have it. */
        CHANGED
    }

    /** What differs. Later releases may add more. */
    enum Subject {
        /** A key. */
        KEY,
        /** A function library. */
        FUNCTION,
        /** A module's data that belongs to no key. */
        MODULE_AUX,
        /** Valkey's slot imports under way. */
        SLOT_IMPORTS,
        /** A KeyDB member expiry that could not be joined to its key. */
        MEMBER_EXPIRY,
        /** The commands after the snapshot in an append-only file. */
        COMMANDS
    }

    /** One change within it, as text that is safe in a terminal, with long strings cut short. */
    interface Change {
        /** The part that changed, such as {@code expiry} or {@code field "name"}. */
        String part();

        /** What the first input has there, if it has that part. It is empty text for a part with only a name. */
        Optional<String> before();

        /** The same for the second input. */
        Optional<String> after();
    }

    /** How it differs. */
    Kind kind();

    /** What differs. */
    Subject subject();

    /** The name of the key, library, module type or member. Other subjects have an empty one. */
    Bytes name();

    /** A key's database. */
    OptionalInt database();

    /** A key's type: in the first input, unless it was added. */
    Optional<ValueType> type();

    /** The first few changes, if the kind is {@link Kind#CHANGED}. */
    List<Change> changes();

    /** How many more changes there are. */
    long unlistedChangeCount();

    /**
     * The first few parts of a key that was added or removed, each with the one side that has it. It is empty for other
     * differences, for an input that can be read only once, and after the first 1,000 such keys.
     */
    default List<Change> contents() {
        return List.of();
    }

    /** How many more parts there are than {@link #contents()} lists. */
    default long unlistedContentCount() {
        return 0;
    }
}
