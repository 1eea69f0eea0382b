package io.rdbkit.reader.decode;

import static java.util.Objects.requireNonNull;

import io.rdbkit.reader.Dialect;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.RecordKind;
import io.rdbkit.reader.Source;
import io.rdbkit.reader.ValueType;
import io.rdbkit.reader.buffer.Spool;
import io.rdbkit.reader.commands.CommandReader;
import io.rdbkit.reader.source.SnapshotStream;
import java.io.IOException;
import java.io.OutputStream;
import org.jspecify.annotations.Nullable;

/** The pull reader: over a whole file, or over a run of its records that lies in an array. */
public final class RecordDecoder extends OpenFile {

    private final Templates templates;

    private @Nullable StoredType[] types = {};
    private Dialect dialect = Dialect.REDIS;
    private boolean attachesMemberExpiries;

    private boolean wantsCommands;
    private long stopOffset = Long.MAX_VALUE;

    private RecordDecoder(String sourceName, Templates templates) {
        super(sourceName, templates);
        this.templates = templates;
    }

    public static RecordDecoder open(Source source) throws IOException {
        return open(source, false);
    }

    /**
     * Like {@link #open}, for a caller who wants a log's {@link #commands()} too. {@link #next()} leaves them unread,
     * and a log with no snapshot is taken for one with no records.
     */
    public static RecordDecoder openLog(Source source) throws IOException {
        return open(source, true);
    }

    private static RecordDecoder open(Source source, boolean wantsCommands) throws IOException {
        RecordDecoder decoder = new RecordDecoder(source.name(), new Templates());
        decoder.wantsCommands = wantsCommands;
        try {
            decoder.refuseZeros();
            decoder.stream = SnapshotStream.open(source);
            decoder.in.pointAt(decoder.stream, 0);
            if (wantsCommands && decoder.stream.startsWithCommands()) {
                decoder.ending = decoder.readEnding();
            } else {
                decoder.setHeader(FileHeader.read(decoder.in));
            }
            return decoder;
        } catch (IOException | RuntimeException e) {
            decoder.close();
            if (e instanceof RdbException damage) {
                damage.inSource(source.name());
            }
            throw e;
        }
    }

    /** A decoder for records with no file round them. Point its {@link #input()} at them, then {@link #resume}. */
    public static RecordDecoder detached(String sourceName, FileHeader header) {
        RecordDecoder decoder = new RecordDecoder(sourceName, new Templates());
        decoder.setHeader(header);
        return decoder;
    }

    /** Another decoder for the same file, which may be used on another thread. */
    public RecordDecoder fork() {
        RecordDecoder fork = new RecordDecoder(sourceName, templates);
        fork.header = header;
        fork.inheritedWrappers = wrappers();
        fork.types = types;
        fork.in.refusesZeros = in.refusesZeros;
        fork.adoptState(this);
        return fork;
    }

    /** Makes a block of zeros an error for a {@linkplain #detached detached} decoder, as it is for any other. */
    public void refuseZeros() {
        in.refusesZeros = true;
    }

    private void setHeader(FileHeader fileHeader) {
        header = fileHeader;
        dialect = header.dialect();
        types = StoredType.table(dialect, header.version());
        attachesMemberExpiries = header.mayBeKeyDb();
    }

    /** Takes over what another decoder of this file has learnt from the records so far. */
    public void adoptState(RecordDecoder other) {
        database = other.database;
        dialect = other.dialect;
        attachesMemberExpiries = other.attachesMemberExpiries;
    }

    /** Starts afresh at the input's position, and stops at the first record boundary from {@code stopAt} on. */
    public void resume(int inDatabase, long stopAt) {
        database = inDatabase;
        stopOffset = stopAt;
        kind = null;
        ending = null;
        forgetKey();
        value.reset();
    }

    /** Moves a {@linkplain #detached detached} decoder onto the one record that the spool holds. */
    public void readFrom(Spool spool, int inDatabase) throws IOException {
        if (spool.isInMemory()) {
            in.pointAt(spool.array(), 0, spool.size(), 0);
        } else {
            in.pointAt(spool.open(), 0);
        }
        resume(inDatabase, spool.length());
        next();
    }

    @Override
    public boolean next() throws IOException {
        try {
            if (advance(false)) {
                return true;
            }
            if (ending != null && stopOffset == Long.MAX_VALUE && !wantsCommands) {
                readTrailer(OutputStream.nullOutputStream());
            }
            return false;
        } catch (RdbException e) {
            throw e.inSource(sourceName);
        }
    }

    /** Like {@link #next()} but only finds where records are: keys are passed over, and the end is left unread. */
    public boolean frameNext() throws IOException {
        return advance(true);
    }

    private boolean advance(boolean framing) throws IOException {
        value.skip();
        if (kind == RecordKind.KEY) {
            forgetKey();
        }
        kind = null;
        recordOffset = in.offset();
        if (ending != null || (recordOffset >= stopOffset && prefix.isEmpty())) {
            return false;
        }
        while (true) {
            int code = in.readByte("record's type");
            StoredType storedType = types[code];
            if (storedType != null) {
                readKey(storedType, framing);
                return true;
            }
            if (code == Opcode.END) {
                ending = framing ? null : readEnding();
                return false;
            }
            if (!prefix.read(code, in, header.dialect()) && readFileRecord(code)) {
                return true;
            }
        }
    }

    /** Reads the start of a {@code DUMP} payload, which has a type but no key, and leaves its {@link #value()} unread. */
    public StoredType beginPayload() throws IOException {
        while (true) {
            int code = in.readByte("record's type");
            StoredType storedType = types[code];
            if (storedType != null) {
                value.expectValue(storedType);
                return storedType;
            }
            if (code != Opcode.KEY_METADATA || !prefix.read(code, in, header.dialect())) {
                throw in.damage(in.offset() - 1, "a known value type", String.format("byte %d (0x%02x)", code, code));
            }
        }
    }

    /** The type that a record's first byte stands for in this file, or null if it is none. */
    public @Nullable StoredType typeOf(int code) {
        return types[code];
    }

    private void readKey(StoredType storedType, boolean framing) throws IOException {
        long typeOffset = in.offset() - 1;
        type = storedType;
        value.expectValue(storedType);
        if (framing) {
            in.skipString("key");
        } else {
            key.readHeld(in, "key");
        }
        if (in.refusesZeros) {
            ZeroBlocks.refuseAfterName(in, storedType, typeOffset, framing);
        }
        kind = RecordKind.KEY;
        if (storedType != StoredType.STRING && !framing) {
            beginCollection(storedType.type());
        }
    }

    private void beginCollection(ValueType valueType) throws IOException {
        if (valueType == ValueType.MODULE) {
            moduleId = value.peekLength();
        } else if (valueType == ValueType.CRON) {
            sawKeyDb();
        } else if (attachesMemberExpiries
                && in.tracer == null
                && (valueType == ValueType.HASH || valueType == ValueType.SET || valueType == ValueType.SORTED_SET)) {
            value.attachKeyDbExpiries(record);
            if (value.hasKeyDbExpiries()) {
                sawKeyDb();
            }
        }
    }

    /** Returns false if the record turns out to belong to the next key. */
    private boolean readFileRecord(int code) throws IOException {
        long start = in.offset() - 1;
        // Use the header's dialect. Switching when a later record reveals KeyDB would make the result depend on
        // the thread count.
        RecordKind read = record.read(code, in, header.dialect(), templates);
        if (read == null) {
            throw UnknownRecords.describe(code, start, in, dialect);
        }
        switch (read) {
            case SELECT_DATABASE -> database = (int) record.number(0);
            case MEMBER_EXPIRY -> sawKeyDb();
            case SLOT_IMPORT -> value.expectBody(read);
            case MODULE_AUX -> {
                value.expectBody(read);
                moduleId = value.peekLength();
            }
            case AUX -> {
                if (record.isKeyDbTimeStamp()) {
                    sawKeyDb();
                    prefix.addVendorHint();
                    return false;
                }
            }
            default -> {}
        }
        kind = read;
        return true;
    }

    private void sawKeyDb() {
        if (dialect == Dialect.REDIS && header.version() <= 9) {
            dialect = Dialect.KEYDB;
        }
        attachesMemberExpiries = true;
    }

    /** Passes over any records that are left, and gives the reader of the commands that follow, if any do. */
    public CommandReader commands() throws IOException {
        try {
            while (advance(false)) {
                // Each advance skips the value before it.
            }
            return requireNonNull(ending).commands();
        } catch (RdbException e) {
            throw e.inSource(sourceName);
        }
    }

    @Override
    public RdbException locate(RdbException error) {
        // While framing there is no key, but framing's errors are never shown: the record is then read again.
        if (kind == RecordKind.KEY && stopOffset != FRAMING) {
            error.inKey(database, key.copyFromMemory());
        }
        return error.inSource(sourceName);
    }

    /** The stop offset to {@link #resume} with for {@link #frameNext()}. */
    public static final long FRAMING = Long.MAX_VALUE - 1;

    public RdbInput input() {
        return in;
    }

    /** Reports each field from now on. KeyDB's member expiries then stay records of their own. */
    public void setTracer(@Nullable Tracer tracer) {
        in.tracer = tracer;
    }

    /** Reads any value, reporting each of its numbers and strings as they are stored. */
    public void traceValue(Tracer tracer) throws IOException {
        Tracer earlier = valueOwner.in.tracer;
        valueOwner.in.tracer = tracer;
        try {
            value().skip();
        } finally {
            valueOwner.in.tracer = earlier;
        }
    }

    public Templates templates() {
        return templates;
    }

    @Override
    public Dialect dialect() {
        return dialect;
    }

    @Override
    public long skipRest() throws IOException {
        try {
            value.skip();
            return in.offset();
        } catch (RdbException e) {
            throw e.inSource(sourceName);
        }
    }
}
