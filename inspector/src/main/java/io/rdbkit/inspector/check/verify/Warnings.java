package io.rdbkit.inspector.check.verify;

import io.rdbkit.inspector.VerifyWarning;
import io.rdbkit.inspector.VerifyWarning.Kind;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.RecordKind;
import io.rdbkit.reader.decode.RecordDecoder;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;

/** Counts warnings by their message, and remembers the first place of each. */
final class Warnings {
    /** Messages name modules, of which a hostile file can have any number. */
    private static final int MAX_MODULE_MESSAGES = 100;

    private record Counted(
            @Override Kind kind,
            @Override String message,
            @Override long count,
            @Override long offset,
            @Override OptionalInt database,
            @Override Optional<Bytes> key)
            implements VerifyWarning {
        Counted with(String newMessage, long newCount) {
            return new Counted(kind, newMessage, newCount, offset, database, key);
        }
    }

    private final Map<String, Counted> byMessage = new LinkedHashMap<>();

    /** Warns of the current record. */
    void add(Kind kind, String message, RecordDecoder record) {
        Counted known = byMessage.get(message);
        if (known != null) {
            byMessage.put(message, known.with(message, known.count + 1));
        } else if (record.kind() == RecordKind.KEY) {
            Optional<Bytes> key = Optional.of(record.key().copyFromMemory());
            add(new Counted(kind, message, 1, record.offset(), OptionalInt.of(record.database()), key));
        } else {
            add(kind, message, record.offset());
        }
    }

    void add(Kind kind, String message, long offset) {
        add(new Counted(kind, message, 1, offset, OptionalInt.empty(), Optional.empty()));
    }

    void addModule(String name, RecordDecoder record) {
        add(Kind.MODULE_DATA, moduleMessage(name), record);
    }

    private static String moduleMessage(String name) {
        return "data of " + name + ", which a server loads only if it has the module";
    }

    private void add(Counted more) {
        // Each library gives a message of its own, so the first stands for all.
        String group = more.kind == Kind.UNCHECKED_CODE ? "" : more.message;
        byMessage.merge(group, more, (known, later) -> known.with(known.message, known.count + later.count));
    }

    /** Takes over the warnings of a later part of the file, and empties that. */
    void takeFrom(Warnings later) {
        for (Counted warning : later.byMessage.values()) {
            boolean isOneTooMany = warning.kind == Kind.MODULE_DATA
                    && byMessage.size() >= MAX_MODULE_MESSAGES
                    && !byMessage.containsKey(warning.message);
            add(isOneTooMany ? warning.with(moduleMessage("further module types"), warning.count) : warning);
        }
        later.byMessage.clear();
    }

    List<VerifyWarning> inFileOrder() {
        List<VerifyWarning> warnings = new ArrayList<>(byMessage.values());
        warnings.sort(Comparator.comparingLong(VerifyWarning::offset));
        return List.copyOf(warnings);
    }
}
