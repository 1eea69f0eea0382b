package io.rdbkit.spark;

import static java.util.Objects.requireNonNullElse;

import io.rdbkit.fixtures.Contents;
import io.rdbkit.fixtures.Latin1;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.sql.Row;
import scala.jdk.javaapi.CollectionConverters;

/** Rows in the form that servers' answers are stored in. */
final class RowContents {
    private RowContents() {}

    static Contents of(List<Row> rows) {
        return Contents.of(rows.stream().map(RowContents::record).toList());
    }

    private static Map<String, Object> record(Row row) {
        String type = row.getAs("type");
        Map<String, Object> record = new HashMap<>();
        record.put("db", row.getAs("database"));
        record.put("key", row.getAs("key_bytes"));
        record.put("type", type.equals("module") ? row.getAs("module_type") : type);
        record.put("expires_at", row.getAs("expires_at_ms"));
        switch (type) {
            case "module", "cron" -> {}
            case "string", "json" -> record.put("value", row.getAs("string_value"));
            case "stream" -> record.put("value", stream(row.getAs("stream_value")));
            default -> record.put("value", plain(row.getAs(type + "_value")));
        }
        int expiries = row.fieldIndex("field_expiries");
        if (!row.isNullAt(expiries)) {
            record.put(
                    "field_expires_at",
                    row.<Row>getList(expiries).stream()
                            .collect(Collectors.toMap(field -> Latin1.text(field.getAs(0)), field -> field.get(1))));
        }
        return record;
    }

    private static Object plain(Object cell) {
        if (cell instanceof Row struct) {
            return plain(struct.toSeq());
        } else if (cell instanceof scala.collection.Seq<?> array) {
            return CollectionConverters.asJava(array).stream()
                    .map(RowContents::plain)
                    .toList();
        }
        return cell instanceof BigDecimal index ? (Object) index.longValue() : cell;
    }

    private static Map<String, Object> stream(Row stream) {
        List<Object> entries = new ArrayList<>();
        for (Row entry : stream.<Row>getList(0)) {
            entries.add(List.of(
                    entry.<String>getAs("id"),
                    entry.<Row>getList(1).stream()
                            .flatMap(pair -> Stream.<Object>of(pair.getAs("field"), pair.getAs("value")))
                            .toList()));
        }
        List<Object> groups = new ArrayList<>();
        for (Row group : stream.<Row>getList(2)) {
            List<Object> pending = new ArrayList<>();
            for (Row entry : group.<Row>getList(3)) {
                pending.add(List.<Object>of(
                        entry.<String>getAs("id"),
                        requireNonNullElse(entry.<Object>getAs("consumer"), ""),
                        entry.getAs("delivery_count")));
            }
            groups.add(Map.<String, Object>of(
                    "name", group.getAs("name"),
                    "last_id", group.getAs("last_id"),
                    "consumers", plain(group.getAs("consumers")),
                    "pending", pending));
        }
        return Map.of("entries", entries, "last_id", stream.getAs("last_id"), "groups", groups);
    }
}
