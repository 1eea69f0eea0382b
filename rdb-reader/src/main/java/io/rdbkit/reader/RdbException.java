package io.rdbkit.reader;

import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * Input that cannot be read as a snapshot, with the address of the fault. Any other {@link IOException} means that a
 * file could not be read or written.
 */
public final class RdbException extends IOException {
    private static final long serialVersionUID = 1L;
    private static final int SHOWN_KEY_BYTES = 100;

    /** Why the input cannot be read. */
    public enum Kind {
        /** The bytes break the format. */
        DAMAGED("The file is damaged. Keep it: `rdbkit salvage` writes what can be rescued to a new file."),
        /** The input stops before the snapshot ends. */
        TRUNCATED("The file is cut short. Copy it again, or keep what is there with `rdbkit salvage`."),
        /** Everything could be read, but some byte is not what the server wrote. */
        WRONG_CHECKSUM(
                "Some byte has changed since the file was written. Copy it again. If this is the only copy, `rdbkit salvage` writes a loadable one."),
        /** The input is not a snapshot, or is of a kind that this release cannot read. */
        UNSUPPORTED("Check that this is the file you meant, and that rdbkit is as new as the server that wrote it."),
        /** The input may be sound, but is past a limit. */
        LIMIT("No server writes this, so the file is probably damaged.");

        private final String advice;

        Kind(String advice) {
            this.advice = advice;
        }
    }

    private final Kind kind;
    private final long offset;
    private final String expected;
    private final String found;
    private String advice;
    private @Nullable String source;
    private int database = -1;
    private @Nullable Bytes key;
    private long offsetInValue = -1;
    private long line = -1;
    private String field = "";

    /** Describes a fault at {@code offset} bytes into the expanded snapshot, or -1 if it has no such place. */
    public RdbException(Kind kind, long offset, String expected, String found) {
        this.kind = kind;
        this.offset = offset;
        this.expected = expected;
        this.found = found;
        this.advice = kind.advice;
    }

    /** Replaces the advice, and returns this exception. */
    public RdbException advise(String advice) {
        this.advice = advice;
        return this;
    }

    /** Names the input unless it has been named, and returns this exception. */
    public RdbException inSource(String source) {
        if (this.source == null) {
            this.source = source;
        }
        return this;
    }

    /** Names the key whose record has the fault, and returns this exception. */
    public RdbException inKey(int database, Bytes key) {
        this.database = database;
        this.key = key;
        return this;
    }

    /** Places the fault within an expanded string, and returns this exception. */
    public RdbException inValue(long offsetInValue) {
        this.offsetInValue = offsetInValue;
        return this;
    }

    /** Places the fault in a text input, in a field unless that is empty, and returns this exception. */
    public RdbException atLine(long line, String field) {
        this.line = line;
        this.field = field;
        return this;
    }

    /** Why the input cannot be read. */
    public Kind kind() {
        return kind;
    }

    /** The name of the input. */
    public Optional<String> source() {
        return Optional.ofNullable(source);
    }

    /** Bytes from the start of the snapshot, after any file compression, to the field with the fault. */
    public OptionalLong offset() {
        return offset < 0 ? OptionalLong.empty() : OptionalLong.of(offset);
    }

    /** The line with the fault, counted from 1, where the input is text. */
    public OptionalLong line() {
        return line < 0 ? OptionalLong.empty() : OptionalLong.of(line);
    }

    /** The field of that line, as jq spells it, such as {@code .value[2].score}. */
    public Optional<String> field() {
        return field.isEmpty() ? Optional.empty() : Optional.of(field);
    }

    /** The database of {@link #key()}. */
    public OptionalInt database() {
        return database < 0 ? OptionalInt.empty() : OptionalInt.of(database);
    }

    /** The key whose record has the fault. */
    public Optional<Bytes> key() {
        return Optional.ofNullable(key);
    }

    /** Bytes from the start of the expanded string at {@link #offset()}, such as a listpack, to the fault. */
    public OptionalLong offsetInValue() {
        return offsetInValue < 0 ? OptionalLong.empty() : OptionalLong.of(offsetInValue);
    }

    /** What a sound snapshot has there. */
    public String expected() {
        return expected;
    }

    /** What is there instead. */
    public String found() {
        return found;
    }

    /** What to do next, as a sentence. It is not part of the message. */
    public String advice() {
        return advice;
    }

    /** The address and the advice, in the order and under the names of JSON reports. Each is a string or a long. */
    public Map<String, Object> details() {
        Map<String, Object> details = new LinkedHashMap<>();
        details.put("kind", kind.name().toLowerCase(Locale.ROOT).replace('_', '-'));
        offset().ifPresent(number -> details.put("offset", number));
        line().ifPresent(number -> details.put("line", number));
        field().ifPresent(name -> details.put("field", name));
        if (key != null) {
            details.put("database", (long) database().orElse(0));
            details.put("key", key.toString());
        }
        offsetInValue().ifPresent(number -> details.put("offset_in_value", number));
        details.put("expected", expected);
        details.put("found", found);
        details.put("advice", advice);
        return details;
    }

    @Override
    public String getMessage() {
        List<String> place = new ArrayList<>();
        if (source != null) {
            place.add(source);
        }
        if (offset >= 0) {
            place.add("offset " + offset);
        }
        if (line >= 0) {
            place.add("line " + line + (field.isEmpty() ? "" : ", field " + field));
        }
        if (key != null) {
            place.add("database " + database + ", key \"" + key.abbreviate(SHOWN_KEY_BYTES) + "\"");
        }
        if (offsetInValue >= 0) {
            place.add("byte " + offsetInValue + " of the expanded value");
        }
        return (place.isEmpty() ? "" : String.join(", ", place) + ": ") + "expected " + expected + ", found " + found;
    }
}
