package io.rdbkit.inspector.text.search;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.rdbkit.inspector.Listener;
import io.rdbkit.inspector.SearchHit;
import io.rdbkit.inspector.SearchHit.Part;
import io.rdbkit.reader.ByteView;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.KeyFilter;
import io.rdbkit.reader.ModuleCursor;
import io.rdbkit.reader.RecordKind;
import io.rdbkit.reader.StreamId;
import io.rdbkit.reader.ValueType;
import io.rdbkit.reader.decode.Elements;
import io.rdbkit.reader.decode.KeyPrefix;
import io.rdbkit.reader.decode.ModuleDecoder;
import io.rdbkit.reader.decode.RdbString;
import io.rdbkit.reader.decode.RecordDecoder;
import io.rdbkit.reader.decode.StreamDecoder;
import io.rdbkit.reader.decode.StreamField;
import io.rdbkit.reader.decode.StreamNode;
import io.rdbkit.reader.decode.Tracer;
import io.rdbkit.reader.scan.BatchWorker;
import java.io.IOException;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** One worker of a search: hands every string of each record to a {@link StringSearch}, and says where a hit is. */
final class SnapshotStrings implements BatchWorker {
    private final StringSearch strings;
    private final KeyFilter filter;
    private final Listener<SearchHit> listener;

    SnapshotStrings(StringSearch strings, KeyFilter filter, Listener<SearchHit> listener) {
        this.strings = strings;
        this.filter = filter;
        this.listener = listener;
    }

    @Override
    public void process(RecordDecoder in) throws IOException {
        while (in.next()) {
            if (in.kind() == RecordKind.KEY) {
                if (filter.accepts(in)) {
                    searchKey(in);
                }
            } else if (!filter.picksKeys() && (in.kind() != RecordKind.FUNCTION || filter.acceptsFunctions())) {
                searchOther(in);
            }
        }
    }

    private void searchOther(RecordDecoder in) throws IOException {
        switch (in.kind()) {
            case AUX -> search(in, Part.AUX, in.auxName(), in.auxValue());
            case FUNCTION -> search(in, Part.FUNCTION, null, in.functionCode());
            case MODULE_AUX ->
                in.traceValue(new OpaqueStrings(in, Part.MODULE_AUX, in.module().name()));
            case MEMBER_EXPIRY -> search(in, Part.MEMBER, null, in.record().value());
            case KEY, SELECT_DATABASE, RESIZE_HINT, SLOT_HINT, SLOT_IMPORT, HASH_TEMPLATE -> {}
        }
    }

    private void searchKey(RecordDecoder in) throws IOException {
        search(in, Part.NAME, null, in.key());
        if (!in.prefix().isPlain()) {
            for (KeyPrefix.Metadata metadata : in.prefix().metadata()) {
                metadata.trace(in, new OpaqueStrings(in, Part.METADATA, metadata.name()));
            }
        }
        switch (in.type()) {
            case STRING, JSON -> searchString(in);
            case LIST, SET, SORTED_SET, HASH, ARRAY, PATH_HASH -> searchElements(in, in.elements());
            case STREAM -> searchStream(in, in.value().stream());
            case MODULE -> searchModuleValue(in, in.value().moduleFields());
            default -> in.traceValue(new OpaqueStrings(in, Part.VALUE, null));
        }
    }

    private void searchString(RecordDecoder in) throws IOException {
        if (in.value().peekStringLength() <= Piece.MAX_LENGTH) {
            search(in, Part.VALUE, null, in.value().string());
        } else if (strings.find(in.value().openString())) {
            report(in, Part.VALUE, null, null, false);
        }
    }

    private void searchElements(RecordDecoder in, Elements elements) throws IOException {
        ValueType type = in.type();
        Bytes searchedPath = null;
        for (long index = 0; elements.next(); index++) {
            if (type == ValueType.LIST || type == ValueType.ARRAY) {
                if (strings.find(type == ValueType.LIST ? elements.member() : elements.value())) {
                    report(
                            in,
                            Part.VALUE,
                            null,
                            Long.toUnsignedString(type == ValueType.LIST ? index : elements.index()),
                            false);
                }
            } else if (type == ValueType.SET || type == ValueType.SORTED_SET) {
                search(in, Part.MEMBER, null, elements.member());
            } else {
                if (type == ValueType.PATH_HASH && !elements.path().toBytes().equals(searchedPath)) {
                    searchedPath = elements.path().toBytes();
                    search(in, Part.PATH, null, elements.path());
                }
                search(in, Part.FIELD, null, elements.member());
                search(in, Part.VALUE, elements.member(), elements.value());
            }
        }
    }

    private void searchStream(RecordDecoder in, StreamDecoder stream) throws IOException {
        RdbString group = new RdbString();
        for (StreamField field; (field = stream.next()) != StreamField.END; ) {
            switch (field) {
                case NODE -> searchEntries(in, stream.entries());
                case GROUP_NAME -> {
                    byte[] name = Hit.fieldOf(stream.string()).orElseThrow().toByteArray();
                    group.set(name, 0, name.length);
                    search(in, Part.GROUP, null, stream.string());
                }
                case CONSUMER_NAME -> search(in, Part.CONSUMER, group, stream.string());
                case PRODUCER_NAME, MESSAGE_NAME -> search(in, Part.PRODUCER, null, stream.string());
                default -> {} // The rest are numbers.
            }
        }
    }

    private void searchEntries(RecordDecoder in, StreamNode node) throws IOException {
        while (node.nextEntry()) {
            while (node.nextField()) {
                if (strings.find(node.field())) {
                    report(in, Part.FIELD, null, entryId(node), node.isDeleted());
                }
                if (strings.find(node.value())) {
                    report(in, Part.VALUE, node.field(), entryId(node), node.isDeleted());
                }
            }
        }
    }

    private static String entryId(StreamNode node) {
        return new StreamId(node.millis(), node.sequence()).toString();
    }

    private void searchModuleValue(RecordDecoder in, ModuleDecoder fields) throws IOException {
        for (long index = 0; fields.next(); index++) {
            if (fields.kind() == ModuleCursor.Kind.STRING && strings.find(fields.string())) {
                report(in, Part.VALUE, null, Long.toString(index), false);
            }
        }
    }

    private void search(RecordDecoder in, Part part, @Nullable ByteView field, RdbString string) throws IOException {
        if (strings.find(string)) {
            report(in, part, field, null, false);
        }
    }

    private void report(
            RecordDecoder in, Part part, @Nullable ByteView field, @Nullable String index, boolean isDeleted)
            throws IOException {
        boolean isKey = in.kind() == RecordKind.KEY;
        Hit.Owner owner = new Hit.Owner(
                isKey ? OptionalInt.of(in.database()) : OptionalInt.empty(),
                isKey ? Optional.of(in.key().toBytes()) : Optional.empty(),
                isKey ? Optional.of(in.type()) : Optional.empty(),
                OptionalLong.empty(),
                Optional.empty(),
                in.offset());
        listener.accept(
                new Hit(owner, part, Hit.fieldOf(field), Optional.ofNullable(index), isDeleted, strings.match()));
    }

    /** Searches the strings of data that has no cursor of its own. */
    private final class OpaqueStrings implements Tracer {
        private final RecordDecoder in;
        private final Part part;
        private final @Nullable RdbString owner;

        OpaqueStrings(RecordDecoder in, Part part, @Nullable String ownerName) {
            this.in = in;
            this.part = part;
            owner = ownerName == null ? null : new RdbString();
            if (owner != null && ownerName != null) {
                owner.set(ownerName.getBytes(US_ASCII), 0, ownerName.length());
            }
        }

        @Override
        public void number(String name, Form form, long start, Bytes stored, long value) {}

        @Override
        public void string(String name, RdbString string, long dataOffset, long end) throws IOException {
            string.expand();
            search(in, part, owner, string);
        }
    }
}
