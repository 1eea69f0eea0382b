package io.rdbkit.inspector.check.diff;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.rdbkit.converter.LossKind;
import io.rdbkit.converter.spill.KeyedHash;
import io.rdbkit.converter.target.JsonModule;
import io.rdbkit.reader.ByteView;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.KeyHeader;
import io.rdbkit.reader.ValueType;
import io.rdbkit.reader.decode.Elements;
import io.rdbkit.reader.decode.KeyPrefix;
import io.rdbkit.reader.decode.Limits;
import io.rdbkit.reader.decode.RdbString;
import io.rdbkit.reader.decode.RecordDecoder;
import io.rdbkit.reader.decode.StoredType;
import io.rdbkit.reader.decode.Tracer;
import io.rdbkit.reader.decode.ValueReader;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Takes a record apart into items that do not depend on how it is stored. */
final class RecordWalk implements Tracer {
    /** What {@link #walk} returns for a collection with no elements, which is no data. */
    static final long NO_DATA = -1;

    private static final int MODULE_STRING_TAG = 5;

    private final View view;
    private final Items items;
    private final StreamItems streams;
    private final @Nullable StoredOrder storedOrder;

    private long numberCount;
    private long thirdNumber;

    RecordWalk(View view, Items items, KeyedHash hash, @Nullable StoredOrder storedOrder) {
        this.storedOrder = storedOrder;
        this.view = view;
        this.items = items;
        streams = new StreamItems(view, items, hash);
    }

    /** Returns the record's size in elements, entries or bytes, or 0 if it has no such measure. */
    long walk(RecordDecoder record) throws IOException {
        switch (record.kind()) {
            case KEY -> {
                if (!record.prefix().isPlain()) {
                    walkPrefix(record);
                }
                if (record.storedType() == StoredType.HASH_ZIPMAP && view.showsHiddenData()) {
                    items.begin(ItemKind.SPARE_BYTES).end();
                }
                long size = storedOrder == null ? StoredOrder.DECLINED : storedOrder.walk(record);
                return size == StoredOrder.DECLINED ? walkValue(record) : size;
            }
            case FUNCTION -> {
                items.string(record.functionCode());
                return record.functionCode().length();
            }
            case MEMBER_EXPIRY ->
                items.begin(ItemKind.MEMBER_EXPIRY)
                        .content(record.record().number(0))
                        .end();
            case SLOT_IMPORT -> walkOpaque(ItemKind.SLOT_IMPORT, record);
            default -> walkOpaque(ItemKind.MODULE_DATA, record);
        }
        return 0;
    }

    private void walkPrefix(RecordDecoder key) throws IOException {
        for (KeyPrefix.Metadata metadata : key.prefix().metadata()) {
            if (view.includesMetadata(metadata)) {
                RdbString name = asString(metadata.name().getBytes(US_ASCII));
                items.begin(ItemKind.METADATA).name(name).content(Integer.toUnsignedLong(metadata.classSpec()));
                metadata.trace(key, this);
                items.end();
            }
        }
        if (key.prefix().memcachedFlags() != 0 && view.includes(LossKind.MEMCACHED_FLAGS)) {
            items.begin(ItemKind.MEMCACHED_FLAGS)
                    .content(Integer.toUnsignedLong(key.prefix().memcachedFlags()))
                    .end();
        }
    }

    private long walkValue(RecordDecoder key) throws IOException {
        switch (key.type()) {
            case STRING -> {
                return walkString(key.value());
            }
            case STREAM -> {
                return streams.walk(key.value().stream());
            }
            case MODULE -> walkOpaque(ItemKind.MODULE_DATA, key);

            case JSON -> // The same document as the JSON module stores it.
                items.begin(ItemKind.MODULE_DATA)
                        .content(JsonModule.TEXT.id())
                        .content(MODULE_STRING_TAG)
                        .content(key.value().string())
                        .content(0)
                        .end();
            case LIST, SET, SORTED_SET, HASH, ARRAY, PATH_HASH -> {
                long count = key.type() == ValueType.LIST
                        ? walkList(key.elements())
                        : walkElements(key.type(), key.value().mayHaveElementExpiries(), key.elements());
                return count == 0 ? NO_DATA : count;
            }
            default -> {
                if (key.value().countsNoElements()) {
                    return NO_DATA;
                }
                walkOpaque(ItemKind.STORED_VALUE, key);
            }
        }
        return 0;
    }

    private long walkList(Elements elements) throws IOException {
        return items.list(() -> elements.next() ? view.value(elements.member()) : null);
    }

    private long walkString(ValueReader value) throws IOException {
        long length = value.peekStringLength();
        if (length > Limits.MAX_ELEMENT_BYTES_IN_MEMORY && !view.masksValues()) {
            items.string(value.openString(), length);
            return length;
        }
        ByteView string = view.value(value.string());
        items.string(string);
        return string.length();
    }

    private long walkElements(ValueType type, boolean mayExpire, Elements elements) throws IOException {
        long count = 0;
        while (elements.next()) {
            long stored = mayExpire ? elements.expiresAtMillis() : KeyHeader.NO_EXPIRY;
            long expiry = mayExpire ? view.elementExpiry(type, stored) : KeyHeader.NO_EXPIRY;
            if (mayExpire && !(view.includesElement(stored) && view.timing.isAlive(expiry))) {
                continue;
            }
            count++;
            beginElement(type, elements);
            if (view.timing.compared(expiry) != KeyHeader.NO_EXPIRY) {
                items.content(Math.max(expiry, 1)); // The earliest that Redis can store, where 0 means none.
            }
            items.end();
        }
        if (elements.insertIndex() != -1) {
            items.begin(ItemKind.INSERT_POSITION)
                    .content(elements.insertIndex())
                    .end();
        }
        return count;
    }

    private Items beginElement(ValueType type, Elements element) throws IOException {
        return switch (type) {
            case SET -> items.begin(ItemKind.MEMBER).name(view.value(element.member()));
            case SORTED_SET ->
                items.begin(ItemKind.SCORED_MEMBER)
                        .name(view.value(element.member()))
                        .content(Double.doubleToLongBits(view.score(element.score())));
            case ARRAY ->
                items.begin(ItemKind.ARRAY_ELEMENT).name(element.index()).content(view.value(element.value()));
            case PATH_HASH ->
                items.begin(ItemKind.PATH_FIELD)
                        .name(element.path())
                        .name(element.member())
                        .content(view.fieldValue(element.member(), element.value()));
            default ->
                items.begin(ItemKind.FIELD)
                        .name(element.member())
                        .content(view.fieldValue(element.member(), element.value()));
        };
    }

    private void walkOpaque(ItemKind kind, RecordDecoder record) throws IOException {
        items.begin(kind);
        numberCount = 0;
        record.traceValue(this);
        items.end();
    }

    @Override
    public void number(String name, Form form, long start, Bytes stored, long value) {
        thirdNumber = ++numberCount == 3 ? value : thirdNumber;
        items.content(value);
    }

    /** When the module's aux data that was just walked is loaded. It follows the module's ID and a tag. */
    long modulePhase() {
        return thirdNumber;
    }

    @Override
    public void text(String name, Bytes text, long start) throws IOException {
        items.content(asString(text.toByteArray()));
    }

    private static RdbString asString(byte[] bytes) {
        RdbString string = new RdbString();
        string.set(bytes, 0, bytes.length);
        return string;
    }

    @Override
    public void string(String name, RdbString string, long dataOffset, long end) throws IOException {
        string.expand();
        items.content(string);
    }
}
