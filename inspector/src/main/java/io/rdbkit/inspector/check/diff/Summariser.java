package io.rdbkit.inspector.check.diff;

import io.rdbkit.converter.function.FunctionCode;
import io.rdbkit.converter.spill.Entries;
import io.rdbkit.converter.spill.KeyedHash;
import io.rdbkit.converter.spill.NameLog;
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

/** One worker of the first pass: reduces each record that holds data to a digest and a {@link RecordSummary}. */
final class Summariser implements BatchWorker, Closeable {
    private static final int NO_DATABASE = -1;
    private static final long MISPLACED = 1;

    long keyCount;

    private final View view;
    private final int keyFlags;
    private final Join join;
    private final KeyedHash hash;
    private final Digest digest;
    private final RecordWalk walk;
    private final NameLog.Writer names;
    private final Entries entries = new Entries(Join.WIDTH);
    private final long[] numbers = new long[RecordSummary.NUMBER_COUNT];

    Summariser(View view, Join join, KeyedHash hash, NameLog.Writer names, boolean usesStoredOrder) {
        this.view = view.forWalk();
        keyFlags = view.repeatFlags(Subject.KEY);
        this.join = join;
        this.hash = hash;
        this.names = names;
        digest = new Digest(hash);
        walk = new RecordWalk(this.view, digest, hash, usesStoredOrder);
    }

    @Override
    public void process(RecordDecoder records) throws IOException {
        while (records.next()) {
            switch (records.kind()) {
                case KEY -> addKey(records);
                case FUNCTION -> addRecord(Subject.FUNCTION, new FunctionCode(records.functionCode()).name(), records);
                case MODULE_AUX ->
                    addRecord(Subject.MODULE_AUX, Bytes.of(records.module().name()), records);
                case SLOT_IMPORT -> addRecord(Subject.SLOT_IMPORTS, Bytes.of(""), records);
                case MEMBER_EXPIRY ->
                    addRecord(Subject.MEMBER_EXPIRY, records.record().value().toBytes(), records);
                case AUX, SELECT_DATABASE, RESIZE_HINT, SLOT_HINT, HASH_TEMPLATE -> {}
            }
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
     * Records are partners if they agree in name, scope and namespace. Each generation of a stream has an entry of its
     * own, since the other side may lack the later ones.
     */
    private void add(byte[] name, int from, int length, long scope, long namespace, int generations, int flags)
            throws IOException {
        long position = names.add(name, from, length, numbers);
        for (int generation = 1; generation <= generations; generation++) {
            hash.begin().add((namespace << 8) | generation).add(scope);
            hash.add(name, from, length).end();
            int at = entries.append();
            long[] entry = entries.array();
            entry[at] = hash.high();
            entry[at + 1] = hash.low();
            entry[at + Join.DIGEST] = digest.high(generation);
            entry[at + Join.DIGEST + 1] = digest.low(generation);
            entry[at + Join.PLACE] = (position << Join.FLAG_BITS) | flags | (generation == 1 ? 0 : Join.OPTIONAL);
            entry[at + Join.EXPIRY] = numbers[RecordSummary.EXPIRY];
        }
    }

    @Override
    public void commit() throws IOException {
        entries.addToEach(Join.PLACE, names.commit() << Join.FLAG_BITS);
        join.addAll(entries);
        entries.clear();
    }

    @Override
    public void close() throws IOException {
        view.close();
    }
}
