package io.rdbkit.inspector.check.verify;

import io.rdbkit.converter.report.RemarkKind;
import io.rdbkit.converter.report.Remarks;
import io.rdbkit.inspector.VerifyWarning;
import io.rdbkit.inspector.VerifyWarning.Kind;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.RecordKind;
import io.rdbkit.reader.decode.RecordDecoder;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/** A verification's remarks. Those of one kind are counted apart if their messages differ. */
final class Warnings {
    /** Messages name modules, of which a hostile file can have any number. */
    private static final int MAX_MODULE_MESSAGES = 100;

    private record Message(Kind kind, @Override String template) implements RemarkKind {
        @Override
        public String name() {
            return kind.name();
        }

        @Override
        public boolean isWarning() {
            return true;
        }
    }

    private record Counted(
            @Override Kind kind,
            @Override String message,
            @Override long count,
            @Override long offset,
            @Override OptionalInt database,
            @Override Optional<Bytes> key)
            implements VerifyWarning {}

    private final Remarks<Message> remarks = new Remarks<>();
    private @Nullable Message firstUncheckedCode;

    /** Warns of the current record. */
    void add(Kind kind, String text, RecordDecoder record) {
        Message message = new Message(kind, text);
        if (record.kind() == RecordKind.KEY && remarks.count(message) == 0) {
            Optional<Bytes> key = Optional.of(record.key().copyFromMemory());
            add(message, 1, new Remarks.Place(record.offset(), OptionalInt.of(record.database()), key));
        } else {
            add(kind, text, record.offset());
        }
    }

    void add(Kind kind, String text, long offset) {
        add(new Message(kind, text), 1, new Remarks.Place(offset));
    }

    void addModule(String name, RecordDecoder record) {
        add(Kind.MODULE_DATA, moduleText(name), record);
    }

    private static String moduleText(String name) {
        return "data of " + name + ", which a server loads only if it has the module";
    }

    private void add(Message message, long count, Remarks.Place place) {
        if (message.kind != Kind.UNCHECKED_CODE) {
            remarks.add(message, count, place);
            return;
        }
        // Each library gives a message of its own, so the first stands for all.
        firstUncheckedCode = firstUncheckedCode == null ? message : firstUncheckedCode;
        remarks.add(firstUncheckedCode, count, place);
    }

    /** Takes over the warnings of a later part of the file, and empties that. */
    void takeFrom(Warnings later) {
        for (Message message : later.remarks.kinds()) {
            boolean isOneTooMany = message.kind == Kind.MODULE_DATA
                    && remarks.kinds().size() >= MAX_MODULE_MESSAGES
                    && remarks.count(message) == 0;
            add(
                    isOneTooMany ? new Message(Kind.MODULE_DATA, moduleText("further module types")) : message,
                    later.remarks.count(message),
                    later.remarks.firstPlace(message));
        }
        later.clear();
    }

    /** Returns the warnings in the file's order, and forgets them. */
    List<VerifyWarning> take() {
        List<VerifyWarning> warnings = remarks.kinds().isEmpty() ? List.of() : inFileOrder();
        clear();
        return warnings;
    }

    private void clear() {
        remarks.clear();
        firstUncheckedCode = null;
    }

    List<VerifyWarning> inFileOrder() {
        return remarks.kinds().stream()
                .map(this::count)
                .sorted(Comparator.comparingLong(VerifyWarning::offset))
                .toList();
    }

    private VerifyWarning count(Message message) {
        Remarks.Place first = remarks.firstPlace(message);
        return new Counted(
                message.kind, message.template, remarks.count(message), first.offset(), first.database(), first.key());
    }
}
