package io.rdbkit.reader.decode;

import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.Dialect;
import io.rdbkit.reader.RecordKind;
import io.rdbkit.reader.buffer.Spool;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Hands out the current record's value once, in the way that the caller picks, and skips whatever is left of it. */
public final class ValueReader {
    private static final int HEAP_FOR_EACH_EXPIRY = 96;

    private final RdbInput file;
    private final Templates templates;
    private final @Nullable ValueDecoder[] decoders = new ValueDecoder[StoredType.values().length];

    /** Where the value is read from: the file, or the replay of a value that is held. */
    private RdbInput in;

    private StoredType type = StoredType.STRING;
    private boolean refusesNaN;
    private @Nullable NodeListener nodeListener;
    private @Nullable RecordKind unread;
    private @Nullable ValueDecoder open;
    private Map<Bytes, Long> memberExpiries = Map.of();

    private final RdbInput replay;
    private final Spool spool;
    private long heldOffset;
    private int heldStart;
    private int heldEnd;

    ValueReader(RdbInput file, Templates templates) {
        this.file = file;
        this.templates = templates;
        in = file;
        replay = new RdbInput(file.context);
        spool = file.newSpool();
    }

    /** Forgets any value, as after an error. */
    void reset() {
        in = file;
        unread = null;
        open = null;
        memberExpiries = Map.of();
    }

    void expectValue(StoredType storedType) {
        type = storedType;
        unread = RecordKind.KEY;
        refusesNaN = false;
        nodeListener = null;
    }

    /** Makes a score of NaN an error however the unread value is read from now on, even if it is only copied. */
    public void refuseNaN() {
        refusesNaN = true;
    }

    /** Shows the listener the nodes of the unread value, as whoever reads its elements or its nodes comes to them. */
    public void showNodesTo(NodeListener listener) {
        nodeListener = listener;
    }

    void expectBody(RecordKind kind) {
        unread = kind;
    }

    /** Leaves the file after the value. */
    public void skip() throws IOException {
        if (in != file) {
            reset();
        } else {
            skipIn(file);
        }
    }

    private void skipIn(RdbInput input) throws IOException {
        RecordKind kind = unread;
        if (kind == RecordKind.KEY) {
            if (type == StoredType.STRING) {
                unread = null;
                input.skipString("value");
                return;
            }
            begin();
        } else if (kind != null) {
            unread = null;
            if (kind == RecordKind.MODULE_AUX) {
                ModuleDecoder.skipAux(input);
            } else {
                OpaqueDecoder.skipSlotImport(input);
            }
        }
        ValueDecoder decoder = open;
        if (decoder != null) {
            open = null;
            decoder.skipRest();
        }
    }

    /** Copies the value as it is stored. KeyDB's member expiries are not part of it. */
    public void copyTo(OutputStream out) throws IOException {
        checkUnread(unread != null);
        in.beginTap(out);
        skipIn(in);
        in.endTap();
    }

    /** Like {@link #copyTo}, but with any 64-bit length field made 32 bits wide. */
    public void copyWithNarrowLengthsTo(OutputStream out) throws IOException {
        in.narrowsTappedLengths = true;
        try {
            copyTo(out);
        } finally {
            in.narrowsTappedLengths = false;
        }
    }

    /** The first length field of the value, which stays unread: a count of elements or nodes, or a module's ID. */
    public long peekLength() throws IOException {
        checkUnread(unread != null);
        return in.peekLength("value");
    }

    /** Whether the value, which stays unread, starts with a count of no elements. */
    public boolean countsNoElements() throws IOException {
        return type.layout().startsWithCount() && peekLength() == 0;
    }

    /** A string value. One of more than a megabyte may go to a temporary file, which {@link #openString} avoids. */
    public RdbString string() throws IOException {
        return begin(StringDecoder.class, "a string").read();
    }

    public InputStream openString() throws IOException {
        return begin(StringDecoder.class, "a string").open();
    }

    /** The length of a string value, which stays unread, or -1 if it is stored as an integer. */
    public long peekStringLength() throws IOException {
        checkUnread(unread == RecordKind.KEY && type.layout().shape() == Shape.STRING);
        boolean unused = in.mayHave(RdbInput.MAX_STRING_HEADER);
        long start = in.offset();
        in.readStringHeader("value");
        in.position -= (int) (in.offset() - start);
        return in.stringForm == RdbString.Form.INTEGER ? -1 : in.expandedLength;
    }

    public Elements elements() throws IOException {
        Elements elements = begin(Elements.class, "a collection");
        elements.memberExpiries = memberExpiries;
        return elements;
    }

    /** A packed value or a list of nodes. */
    public NodeDecoder nodes() throws IOException {
        return (NodeDecoder) elements();
    }

    public StreamDecoder stream() throws IOException {
        return begin(StreamDecoder.class, "a stream");
    }

    public ModuleDecoder moduleFields() throws IOException {
        return begin(ModuleDecoder.class, "a module's value");
    }

    /** Whether any element may have an expiry, by the type's layout or by KeyDB's records after the value. */
    public boolean mayHaveElementExpiries() {
        return !memberExpiries.isEmpty() || type.hasExpiries;
    }

    /** Whether KeyDB's records after the value give some of its members an expiry. */
    public boolean hasKeyDbExpiries() {
        return !memberExpiries.isEmpty();
    }

    /** Makes the unread value readable more than once, through {@link #rewind()}. A large one goes to a spool. */
    public void hold() throws IOException {
        checkUnread(unread == RecordKind.KEY);
        if (in != file) {
            return;
        }
        heldOffset = file.offset();
        heldStart = file.position;
        if (file.isStable()) {
            skipIn(file);
            heldEnd = file.position;
        } else {
            spool.close();
            copyTo(spool);
        }
        in = replay;
        rewind();
    }

    /** Makes a value that is {@linkplain #hold() held} unread again. */
    public void rewind() throws IOException {
        if (in == file) {
            throw new IllegalStateException("the value is not held");
        }
        if (file.isStable()) {
            replay.pointAt(file.array, heldStart, heldEnd, heldOffset);
        } else if (spool.isInMemory()) {
            replay.pointAt(spool.array(), 0, spool.size(), heldOffset);
        } else {
            replay.pointAt(spool.open(), heldOffset);
        }
        open = null;
        unread = RecordKind.KEY;
    }

    /** KeyDB writes members' expiries after the value, so it is held while they are read. */
    void attachKeyDbExpiries(FileRecord record) throws IOException {
        hold();
        Map<Bytes, Long> expiries = new HashMap<>();
        long start = file.offset();
        long heapBytes = 0;
        while (FileRecord.isMemberExpiryNext(file)) {
            record.read(file.readByte("record's type"), file, Dialect.KEYDB, templates);
            heapBytes += HEAP_FOR_EACH_EXPIRY + record.value().length();
            Limits.checkGathered(heapBytes, "a key's member expiries", file, start);
            expiries.put(record.value().toBytes(), record.number(0));
        }
        memberExpiries = expiries;
    }

    void closeSpools() throws IOException {
        file.closeSpools();
        replay.closeSpools();
    }

    private <T> T begin(Class<T> wanted, String description) throws IOException {
        checkUnread(unread == RecordKind.KEY);
        if (!wanted.isInstance(decoder())) {
            throw new IllegalStateException(
                    "a key of type " + type.type().label() + " cannot be read as " + description);
        }
        return wanted.cast(begin());
    }

    private ValueDecoder begin() throws IOException {
        ValueDecoder decoder = decoder();
        unread = null;
        if (decoder instanceof Elements elements) {
            elements.refusesNaN = refusesNaN;
            elements.nodeListener = nodeListener;
        }
        decoder.begin(in);
        open = decoder;
        return decoder;
    }

    @SuppressWarnings("EnumOrdinal") // The index never leaves this class, and an EnumMap costs more for each key.
    private ValueDecoder decoder() {
        ValueDecoder decoder = decoders[type.ordinal()];
        if (decoder == null) {
            decoder = type.layout().shape().newDecoder(type, templates);
            decoders[type.ordinal()] = decoder;
        }
        return decoder;
    }

    private static void checkUnread(boolean isUnread) {
        if (!isUnread) {
            throw new IllegalStateException("this record has no such value, or it has been read");
        }
    }
}
