package io.rdbkit.inspector.text.search;

import io.rdbkit.inspector.SearchHit;
import io.rdbkit.reader.ByteView;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.ValueType;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** A hit as it is handed to the caller. */
record Hit(
        Hit.Owner owner,
        @Override Part part,
        @Override Optional<Bytes> field,
        @Override Optional<String> index,
        @Override boolean isDeleted,
        StringSearch.Match found)
        implements SearchHit {
    private static final int MAX_FIELD_BYTES = 1024;

    /** The record or the command that has the string. */
    record Owner(
            OptionalInt database,
            Optional<Bytes> key,
            Optional<ValueType> type,
            OptionalLong commandNumber,
            Optional<String> logFile,
            long offset) {}

    static Optional<Bytes> fieldOf(@Nullable ByteView name) throws IOException {
        return name == null
                ? Optional.empty()
                : Optional.of(Bytes.of(name.open().readNBytes(MAX_FIELD_BYTES)));
    }

    @Override
    public OptionalInt database() {
        return owner.database;
    }

    @Override
    public Optional<Bytes> key() {
        return owner.key;
    }

    @Override
    public Optional<ValueType> type() {
        return owner.type;
    }

    @Override
    public OptionalLong commandNumber() {
        return owner.commandNumber;
    }

    @Override
    public Optional<String> logFile() {
        return owner.logFile;
    }

    @Override
    public long offset() {
        return owner.offset;
    }

    @Override
    public long position() {
        return found.position();
    }

    @Override
    public List<Wrapping> wrappings() {
        return found.wrappings();
    }

    @Override
    public Bytes before() {
        return found.before();
    }

    @Override
    public Bytes match() {
        return found.text();
    }

    @Override
    public Bytes after() {
        return found.after();
    }
}
