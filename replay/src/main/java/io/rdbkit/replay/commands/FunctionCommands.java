package io.rdbkit.replay.commands;

import io.rdbkit.converter.encode.PayloadFooter;
import io.rdbkit.converter.function.FunctionHeader;
import io.rdbkit.reader.RecordKind;
import io.rdbkit.reader.decode.RecordDecoder;
import io.rdbkit.replay.keyspace.CommandError;
import io.rdbkit.replay.value.Slice;
import java.io.IOException;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;

/** {@code FUNCTION}: libraries are kept as text, under the name in their first line, and never run. */
final class FunctionCommands {
    private enum Action {
        LOAD,
        RESTORE,
        DELETE,
        FLUSH
    }

    private enum Policy {
        APPEND,
        REPLACE,
        FLUSH
    }

    private FunctionCommands() {}

    static void apply(Call call) throws IOException {
        Map<String, Slice> libraries = call.dataset().libraries();
        switch (call.nextWord(Action.values())) {
            case LOAD -> {
                Policy policy = call.take("REPLACE") ? Policy.REPLACE : Policy.APPEND;
                add(libraries, Map.of(nameOf(call.peek()), call.next().copy()), policy);
            }
            case RESTORE -> add(libraries, readPayload(call.next()), call.take(Policy.values(), Policy.APPEND));
            case DELETE -> libraries.remove(call.next().latin1());
            case FLUSH -> {
                DatabaseCommands.readFlushMode(call);
                libraries.clear();
            }
        }
        call.expectEnd();
    }

    private static void add(Map<String, Slice> libraries, Map<String, Slice> added, Policy policy) {
        if (policy == Policy.FLUSH) {
            libraries.clear();
        } else if (policy == Policy.APPEND && !Collections.disjoint(libraries.keySet(), added.keySet())) {
            throw CommandError.failed("the library exists already");
        }
        libraries.putAll(added);
    }

    private static String nameOf(Slice code) {
        return FunctionHeader.parse(code.latin1())
                .orElseThrow(() -> Call.malformed("a library that starts with its name"))
                .name();
    }

    /** What {@code FUNCTION DUMP} gives: the libraries' records, and the footer of any payload. */
    private static Map<String, Slice> readPayload(Slice payload) throws IOException {
        PayloadFooter footer = PayloadFooter.read(payload.open());
        if (!footer.hasRightChecksum()) {
            throw Call.malformed("a payload with the right checksum");
        }
        int length = payload.size() - PayloadFooter.SIZE;
        Map<String, Slice> libraries = new LinkedHashMap<>();
        try (RecordDecoder records = RecordDecoder.detached("", footer.header())) {
            records.input().pointAt(payload.array(), payload.offset(), payload.offset() + length, 0);
            records.resume(0, length);
            while (records.next()) {
                if (records.kind() != RecordKind.FUNCTION) {
                    throw Call.malformed("a payload of libraries");
                }
                Slice code = Slice.of(records.functionCode()).copy();
                libraries.put(nameOf(code), code);
            }
        }
        return libraries;
    }
}
