package io.rdbkit.inspector.check.diff;

import io.rdbkit.converter.function.FunctionCode;
import io.rdbkit.converter.spill.KeyedHash;
import io.rdbkit.inspector.Difference.Subject;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.Ending;
import io.rdbkit.reader.KeyHeader;
import io.rdbkit.reader.buffer.Spool;
import io.rdbkit.reader.decode.RdbString;
import io.rdbkit.reader.decode.RecordDecoder;
import io.rdbkit.reader.scan.BatchWorker;
import java.io.Closeable;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** One worker of a pass over a file: reduces each record that holds data to a digest and a {@link RecordSummary}. */
abstract class Summariser implements BatchWorker, Closeable {
    private static final int NO_DATABASE = -1;
    private static final long MISPLACED = 1;

    long keyCount;

    final KeyedHash hash;
    final Digest digest;
    final long[] numbers = new long[RecordSummary.NUMBER_COUNT];
    final @Nullable StoredOrder storedOrder;
    private final View view;
    private final int keyFlags;
    private final RecordWalk walk;

    Summariser(View view, KeyedHash hash, boolean usesStoredOrder) {
        this.view = view.forWalk();
        keyFlags = view.repeatFlags(Subject.KEY);
        this.hash = hash;
        digest = new Digest(hash);
        storedOrder = usesStoredOrder ? new StoredOrder(hash, digest) : null;
        walk = new RecordWalk(this.view, digest, hash, storedOrder);
    }

    @Override
    public final void process(RecordDecoder records) throws IOException {
        while (records.next()) {
            summarise(records);
        }
    }

    final void summarise(RecordDecoder record) throws IOException {
        switch (record.kind()) {
            case KEY -> addKey(record);
            case FUNCTION -> addRecord(Subject.FUNCTION, new FunctionCode(record.functionCode()).name(), record);
            case MODULE_AUX ->
                addRecord(Subject.MODULE_AUX, Bytes.of(record.module().name()), record);
            case SLOT_IMPORT -> addRecord(Subject.SLOT_IMPORTS, Bytes.of(""), record);
            case MEMBER_EXPIRY ->
                addRecord(Subject.MEMBER_EXPIRY, record.record().value().toBytes(), record);
            case AUX, SELECT_DATABASE, RESIZE_HINT, SLOT_HINT, HASH_TEMPLATE -> {}
        }
    }

    private void addKey(RecordDecoder key) throws IOException {
        if (!view.includesKey(key) || !view.timing.isAlive(view.keyExpiry(key.expiresAtMillis()))) {
            return;
        }
        digest.clear();
        long size = walk.walk(key);
        if (size == RecordWalk.NO_DATA) {
            return;
        }
        keyCount++;
        int generation = Math.max(
                1, Math.min(ItemKind.GENERATIONS, key.storedType().layout().streamGeneration()));
        numbers[RecordSummary.SHAPE] = RecordSummary.shape(Subject.KEY, key.type(), generation);
        numbers[RecordSummary.DATABASE] = key.database();
        numbers[RecordSummary.OFFSET] = key.offset();
        numbers[RecordSummary.EXPIRY] = view.timing.compared(view.keyExpiry(key.expiresAtMillis()));
        numbers[RecordSummary.SIZE] = size;
        RdbString name = key.key();
        long scope = view.isMisplaced(key) ? MISPLACED : 0;
        add(name.array(), name.offset(), (int) name.length(), scope, key.database(), generation, keyFlags);
    }

    private void addRecord(Subject subject, Bytes name, RecordDecoder record) throws IOException {
        if (view.includesRecord(record)) {
            digest.clear();
            addOther(subject, name, record.offset(), walk.walk(record));
        }
    }

    /** Adds the commands after the snapshot, as the bytes that they are. */
    void addCommands(Spool commands, Ending ending) throws IOException {
        digest.clear();
        digest.string(commands.open(), commands.length());
        addOther(Subject.COMMANDS, Bytes.of(""), ending.snapshotByteCount(), ending.commandCount());
    }

    private void addOther(Subject subject, Bytes name, long offset, long size) throws IOException {
        numbers[RecordSummary.SHAPE] = RecordSummary.shape(subject, null, 1);
        numbers[RecordSummary.DATABASE] = NO_DATABASE;
        numbers[RecordSummary.OFFSET] = offset;
        numbers[RecordSummary.EXPIRY] = KeyHeader.NO_EXPIRY;
        numbers[RecordSummary.SIZE] = size;
        long phase = subject == Subject.MODULE_AUX && view.separatesModulePhases() ? walk.modulePhase() : 0;
        for (int part : view.partsWithRecords().toArray()) {
            long scope = phase << Integer.SIZE | part;
            add(
                    name.toByteArray(),
                    0,
                    name.length(),
                    scope,
                    -numbers[RecordSummary.SHAPE],
                    1,
                    view.repeatFlags(subject));
        }
    }

    /**
     * Takes the record that the {@link #digest} and the {@link #numbers} describe. Records are partners if they agree in
     * name, scope and namespace.
     */
    abstract void add(byte[] name, int from, int length, long scope, long namespace, int generations, int flags)
            throws IOException;

    @Override
    public void close() throws IOException {
        view.close();
    }
}
