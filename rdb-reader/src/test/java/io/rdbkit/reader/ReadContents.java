package io.rdbkit.reader;

import io.rdbkit.fixtures.Contents;
import io.rdbkit.fixtures.Latin1;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** What the public reader sees, in the form that servers' answers are stored in. */
final class ReadContents {
    private ReadContents() {}

    static RdbReader open(byte[] file) throws IOException {
        return RdbReader.open(Source.of(new ByteArrayInputStream(file), "test.rdb"));
    }

    static Contents of(byte[] file) throws IOException {
        return of(Source.of(new ByteArrayInputStream(file), "test.rdb"));
    }

    static Contents of(Source source) throws IOException {
        List<Map<String, Object>> records = new ArrayList<>();
        try (RdbReader reader = RdbReader.open(source)) {
            collect(reader, records);
        }
        return Contents.of(records);
    }

    static void collect(RdbReader reader, List<Map<String, Object>> records) throws IOException {
        while (reader.next()) {
            if (reader.kind() == RecordKind.KEY) {
                records.add(key(reader));
            } else if (reader.kind() == RecordKind.FUNCTION) {
                records.add(Map.of("type", "function", "value", text(reader.functionCode())));
            }
        }
    }

    private static Map<String, Object> key(RdbReader reader) throws IOException {
        Map<String, Object> record = new HashMap<>();
        record.put("db", reader.database());
        record.put("key", text(reader.key()));
        record.put("type", reader.type().label());
        record.put("expires_at", reader.expiresAtMillis() == KeyHeader.NO_EXPIRY ? null : reader.expiresAtMillis());
        switch (reader.type()) {
            case STRING, JSON -> record.put("value", reader.readString().toByteArray());
            case STREAM -> record.put("value", stream(reader.stream()));
            case MODULE -> record.put("type", reader.module().name());
            case CRON -> {}
            default -> putElements(reader, record);
        }
        return record;
    }

    private static void putElements(RdbReader reader, Map<String, Object> record) throws IOException {
        List<Object> items = new ArrayList<>();
        Map<String, Long> expiries = new HashMap<>();
        for (ElementCursor e = reader.elements(); e.next(); ) {
            items.add(
                    switch (reader.type()) {
                        case HASH -> List.of(text(e.member()), text(e.value()));
                        case SORTED_SET -> List.of(text(e.member()), Double.toString(e.score()));
                        case ARRAY -> List.of(e.index(), text(e.value()));
                        case PATH_HASH -> List.of(text(e.path()), text(e.member()), text(e.value()));
                        default -> text(e.member());
                    });
            if (e.expiresAtMillis() != KeyHeader.NO_EXPIRY) {
                expiries.put(text(e.member()), e.expiresAtMillis());
            }
        }
        record.put("value", items);
        if (!expiries.isEmpty()) {
            record.put("field_expires_at", expiries);
        }
    }

    private static Map<String, Object> stream(StreamCursor stream) throws IOException {
        List<Object> entries = new ArrayList<>();
        while (stream.nextEntry()) {
            List<String> pairs = new ArrayList<>();
            while (stream.nextField()) {
                pairs.add(text(stream.field()));
                pairs.add(text(stream.value()));
            }
            entries.add(List.of(stream.id().toString(), pairs));
        }
        List<Object> groups = new ArrayList<>();
        for (ConsumerGroup group : stream.readGroups()) {
            groups.add(Map.of(
                    "name", group.name().toByteArray(),
                    "last_id", group.lastId().toString(),
                    "consumers",
                            group.consumers().stream().map(Bytes::toByteArray).toList(),
                    "pending",
                            group.pending().stream()
                                    .map(p -> List.of(
                                            p.id().toString(),
                                            p.consumer().orElse(Bytes.of("")).toByteArray(),
                                            p.deliveryCount()))
                                    .toList()));
        }
        return Map.of("entries", entries, "last_id", stream.readLastId().toString(), "groups", groups);
    }

    private static String text(ByteView bytes) throws IOException {
        return Latin1.text(bytes.toBytes().toByteArray());
    }
}
