package io.rdbkit.inspector;

import io.rdbkit.converter.Remark;
import io.rdbkit.converter.report.Labels;
import io.rdbkit.reader.Bytes;
import java.util.Optional;
import java.util.OptionalInt;

/** A remark with an address, on something that does not make a snapshot unsound. Do not implement this interface. */
public interface VerifyWarning extends Remark {
    /** What a warning is about. Later releases may add more. */
    enum Kind {
        /** Data that only a server with its module loads. */
        MODULE_DATA,
        /** A database from 16 up, which a server has only if it is configured to. */
        HIGH_DATABASES,
        /** A type or record that the servers of the header's version do not have. */
        TYPE_NEWER_THAN_HEADER,
        /** A collection with no elements. */
        EMPTY_COLLECTIONS,
        /** A stream node with no live entry. */
        DEAD_STREAM_NODES,
        /** A stream whose stated length is not its number of entries. */
        WRONG_STREAM_LENGTHS,
        /** A listpack entry whose back length older and newer servers read differently. */
        DISPUTED_BACK_LENGTH,
        /** A list node with more entries than a server can count. */
        OVERFULL_LIST_NODE,
        /** Members of a packed sorted set, entries of a stream or fields of a hash template that are out of order. */
        WRONG_ORDER,
        /** A function library of which only a server can say whether it loads. */
        UNCHECKED_CODE,
        /** A checksum of zero. */
        CHECKSUM_DISABLED,
        /** Anything after the snapshot. */
        TRAILING_BYTES,
        /** A log that ends inside a command or a transaction, as after a crash. */
        CUT_LOG,
        /** A command in a log that servers have but never write there, such as a read. */
        UNLOGGED_COMMANDS,
        /** A stream that counts fewer entries ever added than it has, or than one of its groups has read. */
        WRONG_STREAM_COUNTERS,
        /** A cached script that is not Lua 5.1, such as one of Dragonfly's. */
        UNPORTABLE_SCRIPT
    }

    /** What it is about. */
    Kind kind();

    /** The kind in lower case, such as {@code module-data}. */
    @Override
    default String id() {
        return Labels.of(kind());
    }

    /** Always true. */
    @Override
    default boolean isWarning() {
        return true;
    }

    /** What was found and what a server does with it, as text that is safe in a terminal. */
    @Override
    String message();

    /** How many places have it. */
    @Override
    long count();

    /** The offset of the first of them, in the expanded snapshot. */
    long offset();

    /** The database of {@link #key()}. */
    OptionalInt database();

    /** The key at that place, if there is one. */
    Optional<Bytes> key();
}
