package io.rdbkit.inspector;

import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.ValueType;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;

/** The first match within one string of a snapshot or a log. Do not implement this interface. */
public interface SearchHit {
    /** What the string is. Later releases may add more. */
    enum Part {
        /** A key's name. */
        NAME,
        /** A string, a list's or array's element, a field's value, or a string that a module saved. */
        VALUE,
        /** The name of a field of a hash, a path hash or a stream's entry. */
        FIELD,
        /** A member of a set or a sorted set. */
        MEMBER,
        /** A path of a path hash. */
        PATH,
        /** The name of a stream's consumer group. */
        GROUP,
        /** The name of a consumer; the field is its group. */
        CONSUMER,
        /** The name of a stream's producer, or of one of its messages. */
        PRODUCER,
        /** A string that a module attached to a key; the field is its class. */
        METADATA,
        /** The code of a function library. */
        FUNCTION,
        /** The value of an aux field, such as a cached script; the field is its name. */
        AUX,
        /** A string of a module that belongs to no key; the field is the module's type. */
        MODULE_AUX,
        /** An argument of a command in a log; the field is the command's name. */
        ARGUMENT
    }

    /** What had to be taken off to find the match. */
    enum Wrapping {
        /** Data compressed with gzip. */
        GZIP,
        /** Data compressed with zlib. */
        ZLIB,
        /** Base64, in the standard or the URL-safe alphabet. */
        BASE64,
        /** Text in UTF-16, in either byte order. */
        UTF_16
    }

    /** What the string is. */
    Part part();

    /** The database of the key or the command. */
    OptionalInt database();

    /** The key, or a command's first key. */
    Optional<Bytes> key();

    /** The type of a snapshot's key. */
    Optional<ValueType> type();

    /** The field that the string is the value of, cut after 1,024 bytes. */
    Optional<Bytes> field();

    /** The index in a list or array, of a module's field or of a command's argument; or the ID of a stream's entry. */
    Optional<String> index();

    /** Whether the string is in a stream's entry that was deleted, which a server hides. */
    boolean isDeleted();

    /** The command's number in its log. */
    OptionalLong commandNumber();

    /** The file of an append-only folder that has the command. */
    Optional<String> logFile();

    /** Where the record or the command starts in its file, after any file compression is taken off. */
    long offset();

    /** Where the match, or its outermost wrapping, starts in the string. */
    long position();

    /** What was taken off, outermost first. */
    List<Wrapping> wrappings();

    /** Up to 40 unwrapped bytes before the match. */
    Bytes before();

    /** The bytes that match, cut after 200. */
    Bytes match();

    /** Up to 40 unwrapped bytes after {@link #match()}. */
    Bytes after();
}
