package io.rdbkit.replay;

import io.rdbkit.converter.Remark;
import io.rdbkit.fixtures.Latin1;
import io.rdbkit.reader.ElementCursor;
import io.rdbkit.reader.RdbReader;
import io.rdbkit.reader.Source;
import io.rdbkit.reader.ValueType;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The bytes of a replay's result, as Latin-1, and its remarks' messages by their IDs. */
record Replayed(String snapshot, Map<String, String> remarks) {
    static Replayed of(String log) throws IOException {
        return of(log, ReplayOptions.defaults());
    }

    static Replayed of(String log, ReplayOptions options) throws IOException {
        return of(sourceOf(log), options);
    }

    static Replayed of(Source log, ReplayOptions options) throws IOException {
        try (ReplayedLog result = Replayer.replay(log, options);
                InputStream bytes = result.snapshot().openStored()) {
            Map<String, String> remarks = new LinkedHashMap<>();
            for (Remark remark : result.remarks()) {
                remarks.put(remark.id(), remark.message());
            }
            return new Replayed(Latin1.text(bytes.readAllBytes()), remarks);
        }
    }

    static Source sourceOf(String bytes) {
        return Source.of(new ByteArrayInputStream(Latin1.bytes(bytes)), "the log");
    }

    /** Each key as text such as {@code 0 name=a,b @4000}, with a string's value or a collection's members. */
    List<String> keys() throws IOException {
        List<String> keys = new ArrayList<>();
        try (RdbReader reader = RdbReader.open(sourceOf(snapshot))) {
            while (reader.nextKey()) {
                String expiry = reader.expiresAtMillis() == RdbReader.NO_EXPIRY ? "" : " @" + reader.expiresAtMillis();
                keys.add(reader.database() + " " + reader.key() + "=" + valueOf(reader) + expiry);
            }
        }
        return keys;
    }

    private static String valueOf(RdbReader reader) throws IOException {
        if (reader.type() == ValueType.STRING) {
            return Latin1.text(reader.openString().readAllBytes());
        }
        if (!List.of(ValueType.LIST, ValueType.SET, ValueType.SORTED_SET, ValueType.HASH)
                .contains(reader.type())) {
            return reader.type().label();
        }
        List<String> members = new ArrayList<>();
        for (ElementCursor element = reader.elements(); element.next(); ) {
            long expiry = element.expiresAtMillis();
            members.add(element.member() + (expiry == RdbReader.NO_EXPIRY ? "" : "@" + expiry));
        }
        return String.join(",", members);
    }
}
