package io.rdbkit.inspector.damage.salvage;

import io.rdbkit.fixtures.RdbBuilder;
import io.rdbkit.reader.Dialect;
import io.rdbkit.reader.decode.Layout;
import io.rdbkit.reader.decode.RowField;
import io.rdbkit.reader.decode.Shape;
import io.rdbkit.reader.decode.StoredType;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** Builds a dump with one large value of any stored type among string keys. Its elements are named like those keys. */
final class BuiltValues {
    private static final int KEY_COUNT = 4000;
    private static final long FAR_EXPIRY = 4_102_444_800_000L;
    private static final int ROWS_IN_A_NODE = 100;

    /** A packed value counts its entries in 16 bits, and a server packs far fewer. */
    private static final int MOST_PACKED_ROWS = 5000;

    private final StoredType type;
    private final Layout layout;
    private final RdbBuilder file;
    private final int count;

    private BuiltValues(StoredType type, int count) {
        this.type = type;
        layout = type.layout();
        boolean isBounded = layout.usesTemplate() || layout.shape() == Shape.PACKED;
        this.count = isBounded ? Math.min(count, MOST_PACKED_ROWS) : count;
        file = switch (type.owner()) {
            case VALKEY -> RdbBuilder.valkey(type.sinceVersion());
            case DRAGONFLY -> RdbBuilder.redis(9).aux("df-ver", "df-v1.30.0");
            default -> RdbBuilder.redis(Math.max(type.sinceVersion(), 9));
        };
    }

    static byte[] dump(StoredType type, int elementCount) {
        return new BuiltValues(type, elementCount).build();
    }

    private byte[] build() {
        if (layout.lead() == Layout.Lead.TEMPLATE_ID) {
            templateFields(file.u8(242).len(0));
        }
        file.selectDb(0);
        if (type.owner() != Dialect.DRAGONFLY) {
            file.resizeDb(KEY_COUNT + 1, 0);
        }
        List<Integer> order =
                new ArrayList<>(IntStream.range(0, KEY_COUNT).boxed().toList());
        Collections.shuffle(order, new Random(1));
        for (int i = 0; i < KEY_COUNT; i++) {
            if (i == KEY_COUNT / 2) {
                file.key(type.code(), LargeValue.NAME);
                value();
            }
            if (i % 20 == 19) {
                file.expiresAtMillis(FAR_EXPIRY + i);
            }
            file.key(0, name(order.get(i))).str("name-" + 7 * order.get(i));
        }
        return file.end();
    }

    private static String name(int i) {
        return "user:" + i;
    }

    private void value() {
        if (layout.lead() == Layout.Lead.EARLIEST_EXPIRY) {
            file.le(FAR_EXPIRY, 8);
        } else if (layout.lead() == Layout.Lead.INLINE_TEMPLATE) {
            templateFields(file.len(1));
        }
        switch (layout.shape()) {
            case STRING -> {
                RdbBuilder records = new RdbBuilder();
                IntStream.range(0, count).forEach(i -> records.raw(name(i) + ","));
                file.str(records.bytes());
            }
            case ROWS -> rows(layout.usesTemplate() ? templateNumber() : file.len(count), 0, count);
            case ARRAY -> rows(file.len(count).len(0), 0, count);
            case PATHS -> {
                file.len(count / 2);
                IntStream.range(0, count / 2)
                        .forEach(i -> rows(file.str(name(i)).len(2), 2 * i, 2 * i + 2));
            }
            case PACKED -> file.str(packed(0, count));
            case NODES, TAGGED_NODES -> {
                file.len(count / ROWS_IN_A_NODE);
                for (int i = 0; i < count; i += ROWS_IN_A_NODE) {
                    (type == StoredType.LIST_QUICKLIST_2 ? file.len(2) : file).str(packed(i, i + ROWS_IN_A_NODE));
                }
            }
            case STREAM -> stream(layout.streamGeneration());
            case MODULE -> {
                file.len(0x45E25238DF912C00L);
                IntStream.range(0, count)
                        .forEach(i -> file.len(5).str(name(i)).len(2).len(i % 3));
                file.len(0);
            }
            case CRON -> {
                file.str("return 1").le(FAR_EXPIRY, 8).le(1000, 8).len(count);
                IntStream.range(0, count).forEach(i -> file.str(name(i)));
                file.len(0);
            }
        }
    }

    private void templateFields(RdbBuilder out) {
        out.len(count);
        IntStream.range(0, count).forEach(i -> out.str(String.format(Locale.ROOT, "user:%06d", i)));
    }

    private RdbBuilder templateNumber() {
        return layout.lead() == Layout.Lead.TEMPLATE_ID ? file.len(0) : file;
    }

    private void rows(RdbBuilder out, int from, int to) {
        for (int i = from; i < to; i++) {
            boolean expires = i % 500 == 250;
            for (RowField field : layout.columns()) {
                switch (field) {
                    case MEMBER, FIELD -> out.str(name(i));
                    case VALUE -> out.str("name-" + i);
                    case TEXT_SCORE -> out.str(i);
                    case BINARY_SCORE -> out.f64(i);
                    case EXPIRY_OR_ZERO -> out.len(expires ? FAR_EXPIRY : 0);
                    case RELATIVE_EXPIRY -> out.len(expires ? i - 249 : 0);
                    case BINARY_EXPIRY -> out.le(expires ? FAR_EXPIRY : -1, 8);
                    case DRAGONFLY_EXPIRY -> out.str(expires ? 2_000_000_000 : -1);
                    case INDEX -> out.len(i);
                    case TAGGED_VALUE -> out.len(0).str(name(i));
                }
            }
        }
    }

    private byte[] packed(int from, int to) {
        List<Object> entries = new ArrayList<>(layout.usesTemplate() ? List.of(0) : List.of());
        for (int i = from; i < to; i++) {
            for (RowField field : layout.columns()) {
                entries.add(
                        switch (field) {
                            case VALUE -> "name-" + i;
                            case TEXT_SCORE -> i;
                            case EXPIRY_OR_ZERO -> i == 0 ? FAR_EXPIRY : 0L;
                            default -> name(i);
                        });
            }
        }
        return switch (layout.packing()) {
            case INTSET -> RdbBuilder.intset(4, LongStream.range(from, to).toArray());
            case ZIPLIST -> RdbBuilder.ziplist(entries.toArray());
            case ZIPMAP -> zipmap(entries);
            default -> RdbBuilder.listpack(entries.toArray());
        };
    }

    private static byte[] zipmap(List<Object> entries) {
        RdbBuilder map = new RdbBuilder().u8(254);
        for (int i = 0; i < entries.size(); i += 2) {
            String value = entries.get(i + 1).toString();
            map.str(entries.get(i)).u8(value.length(), 0).raw(value);
        }
        return map.u8(255).bytes();
    }

    /** One entry, and a group whose pending entries have all been deleted from the stream. */
    private void stream(int generation) {
        long last = 1_700_000_000_000L + count;
        file.len(1).str(new RdbBuilder().be(last, 8).be(0, 8).bytes());
        file.str(RdbBuilder.listpack(1, 0, 1, "field", 0, 2, 0, 0, "value", 4));
        file.len(1).len(last).len(0);
        if (generation >= 2) {
            file.len(last).len(0).len(last - 1).len(0).len(count + 1);
        }
        file.len(1).str("readers").len(last).len(0);
        (generation >= 2 ? file.len(count + 1) : file).len(count);
        LongStream.range(last - count, last)
                .forEach(id -> file.be(id, 8).be(0, 8).le(last, 8).len(1));
        file.len(1).str("first").le(last, 8);
        (generation >= 3 ? file.le(last, 8) : file).len(count);
        LongStream.range(last - count, last).forEach(id -> file.be(id, 8).be(0, 8));
        if (generation >= 5) {
            file.len(0);
        }
        if (generation >= 4) {
            file.len(100).len(100).len(0).len(0).len(0);
        }
    }
}
