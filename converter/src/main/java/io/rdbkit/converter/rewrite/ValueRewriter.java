package io.rdbkit.converter.rewrite;

import static java.util.Objects.requireNonNull;

import io.rdbkit.converter.encode.RdbOutput;
import io.rdbkit.converter.target.Abilities;
import io.rdbkit.converter.target.Feature;
import io.rdbkit.converter.target.JsonModule;
import io.rdbkit.encodings.internal.ListpackWriter;
import io.rdbkit.encodings.internal.Transcoder;
import io.rdbkit.encodings.internal.ZiplistWriter;
import io.rdbkit.reader.ModuleType;
import io.rdbkit.reader.buffer.Spool;
import io.rdbkit.reader.decode.Elements;
import io.rdbkit.reader.decode.Layout;
import io.rdbkit.reader.decode.RecordDecoder;
import io.rdbkit.reader.decode.Shape;
import io.rdbkit.reader.decode.StoredType;
import io.rdbkit.reader.decode.ValueReader;
import java.io.Closeable;
import java.io.IOException;

/** Picks how each value gets to the target: copied, re-encoded, or named as a loss. */
final class ValueRewriter implements Closeable {
    private final KeyWriter key;
    private final Abilities abilities;
    private final Spool spool = new Spool();
    private final PlainRows rows;
    private final PackedRewriter packed;
    private final ListRewriter lists;
    private final ExpiringRewriter expiring;
    private final StreamRewriter streams;

    ValueRewriter(KeyWriter key) {
        this.key = key;
        abilities = key.abilities;
        Transcoder entries =
                new Transcoder(abilities.loads(StoredType.HASH_LISTPACK) ? new ListpackWriter() : new ZiplistWriter());
        rows = new PlainRows(key);
        packed = new PackedRewriter(key, entries, rows);
        lists = new ListRewriter(key, entries, spool);
        expiring = new ExpiringRewriter(key, rows);
        streams = new StreamRewriter(key, spool);
    }

    void rewrite(RecordDecoder in) throws IOException {
        StoredType type = in.storedType();
        switch (type.type()) {
            case STRING -> key.copy();
            case SET, HASH -> rewriteCollection(type, in);
            case SORTED_SET -> {
                in.value().refuseNaN();
                rewriteCollection(type, in);
            }
            case LIST -> {
                if (type == StoredType.LIST) {
                    rewriteRows(type, in.value());
                } else {
                    lists.rewrite(type, in.value().nodes());
                }
            }
            case STREAM -> {
                if (holds(Feature.STREAMS)) {
                    streams.rewrite(in.value().stream());
                }
            }

            case MODULE -> {
                if (keepsModule(in.module())) {
                    key.copy();
                }
            }
            case JSON -> rewriteJson(in.value());
            default -> copyIfHeld(type, in.value());
        }
    }

    private boolean holds(Feature feature) {
        return key.rules.keeps(feature, key.in().key());
    }

    /** A type with no rewriter of its own is either copied or lost. */
    private void copyIfHeld(StoredType type, ValueReader value) throws IOException {
        if (value.countsNoElements()) {
            key.dropAsEmpty();
        } else if (abilities.loads(type)) {
            key.copy();
        } else {
            key.lose(requireNonNull(Feature.neededFor(type.type())).loss());
        }
    }

    private void rewriteCollection(StoredType type, RecordDecoder in) throws IOException {
        ValueReader value = in.value();
        Layout layout = type.layout();
        if (value.mayHaveElementExpiries() || layout.usesTemplate()) {
            boolean mayCopy = layout.usesTemplate()
                    ? key.plan.keepsTemplates && layout.lead() == Layout.Lead.TEMPLATE_ID && hasSortedTemplate(in)
                    : abilities.loads(type) && key.plan.expiries.keepsAll() && !value.hasKeyDbExpiries();
            if (mayCopy && (layout.shape() != Shape.PACKED || packed.isSafeToCopy(value))) {
                key.copy();
            } else {
                expiring.rewrite(type.type(), value);
            }
        } else if (layout.shape() == Shape.PACKED) {
            packed.rewrite(type, value.nodes());
        } else {
            rewriteRows(type, value);
        }
    }

    /** A template that is out of order is left out, so its hashes get their own fields. The value stays unread. */
    private static boolean hasSortedTemplate(RecordDecoder in) throws IOException {
        if (!in.templates().hasUnsorted()) {
            return true;
        }
        in.value().hold();
        Elements elements = in.elements();
        boolean isSorted = elements.next() && !elements.hasUnsortedTemplate();
        in.value().rewind();
        return isSorted;
    }

    private void rewriteRows(StoredType type, ValueReader value) throws IOException {
        long count = value.peekLength();
        if (count == 0) {
            key.dropAsEmpty();
        } else if (abilities.loads(type)) {
            key.copy();
        } else {
            rows.write(type.type(), count, value.elements());
        }
    }

    private boolean keepsModule(ModuleType module) {
        if (!holds(Feature.MODULE_VALUES)) {
            return false;
        }
        key.modules.noteWritten(module);
        return true;
    }

    /** Dragonfly stores JSON as text, and so does the JSON module of Redis and Valkey. */
    private void rewriteJson(ValueReader value) throws IOException {
        if (keepsModule(JsonModule.TEXT)) {
            RdbOutput out = key.begin(StoredType.MODULE);
            out.writeLength(JsonModule.TEXT.id());
            out.writeLength(5); // The tag of a module's string.
            out.copy(value);
            out.writeLength(0);
        }
    }

    @Override
    public void close() throws IOException {
        spool.close();
    }
}
