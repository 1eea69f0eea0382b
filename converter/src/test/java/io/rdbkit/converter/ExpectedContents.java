package io.rdbkit.converter;

import io.rdbkit.fixtures.Contents;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.Stream;

/** What a server should hold once given kinds of data are lost, and how many records each kind touches. */
final class ExpectedContents {
    private ExpectedContents() {}

    static Contents less(Contents all, Set<LossKind> lost) {
        return all.filter(record -> lost.stream().noneMatch(kind -> removes(kind, record)))
                .edit(record -> {
                    if (lost.contains(LossKind.FIELD_EXPIRIES)) {
                        record.remove("field_expires_at");
                    }
                    if (lost.contains(LossKind.RELEASED_ENTRIES)
                            && record.get("type").equals("stream")) {
                        record.put("value", withHeirs((Map<?, ?>) record.get("value")));
                    }
                });
    }

    /** Empty where a server's answers do not show that kind of data. */
    static OptionalLong countIn(Contents all, LossKind kind) {
        return switch (kind) {
            case STREAMS, FUNCTIONS, VALKEY_FUNCTIONS, ARRAYS ->
                OptionalLong.of(
                        all.filter(record -> removes(kind, record)).records().size());
            case FIELD_EXPIRIES ->
                OptionalLong.of(all.filter(record -> record.containsKey("field_expires_at"))
                        .records()
                        .size());
            default -> OptionalLong.empty();
        };
    }

    private static boolean removes(LossKind kind, Map<String, Object> record) {
        Object type = record.get("type");
        return switch (kind) {
            case STREAMS -> type.equals("stream");
            case FUNCTIONS -> type.equals("function");
            case VALKEY_FUNCTIONS ->
                type.equals("function") && record.get("value").toString().contains("server.");
            case ARRAYS -> type.equals("array");
            case MODULE_VALUES -> type.equals("vectorset");
            default -> false;
        };
    }

    private static Map<Object, Object> withHeirs(Map<?, ?> stream) {
        List<Object> groups = new ArrayList<>();
        for (Object item : (List<?>) stream.get("groups")) {
            Map<Object, Object> group = new HashMap<>((Map<?, ?>) item);
            List<?> before = (List<?>) group.get("pending");
            List<?> after = before.stream()
                    .map(entry -> (List<?>) entry)
                    .map(entry -> entry.get(1).equals("") ? List.of(entry.get(0), "released", entry.get(2)) : entry)
                    .toList();
            if (!after.equals(before)) {
                group.put("pending", after);
                group.put(
                        "consumers",
                        Stream.concat(((List<?>) group.get("consumers")).stream(), Stream.of("released"))
                                .sorted()
                                .toList());
            }
            groups.add(group);
        }
        Map<Object, Object> changed = new HashMap<>(stream);
        changed.put("groups", groups);
        return changed;
    }
}
