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
import java.io.IOException;

/** One worker of the first pass: reduces each record that holds data to a digest and a {@link Summary}. */
final class Summariser implements BatchWorker {
    private static final int NO_DATABASE = -1;

    long keyCount;

    private final View view;
    private final Join join;
    private final KeyedHash hash;
    private final Digest digest;
    private final RecordWalk walk;
    private final NameLog.Writer names;
    private final Entries entries = new Entries(Join.WIDTH);
    private final long[] numbers = new long[Summary.NUMBER_COUNT];

    Summariser(View view, Join join, KeyedHash hash, NameLog.Writer names) {
        this.view = view;
        this.join = join;
        this.hash = hash;
        this.names = names;
        digest = new Digest(hash);
        walk = new RecordWalk(view, digest, hash);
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
        if (!view.includesKey(key)) {
            return;
        }
        digest.clear();
        long size = walk.walk(key);
        if (size == RecordWalk.NO_DATA) {
            return;
        }
        keyCount++;
        int generation =
                Math.max(1, Math.min(Part.GENERATIONS, key.storedType().layout().streamGeneration()));
        numbers[Summary.SHAPE] = Summary.shape(Subject.KEY, key.type(), generation);
        numbers[Summary.DATABASE] = view.database(key.database());
        numbers[Summary.OFFSET] = key.offset();
        numbers[Summary.EXPIRY] = view.keyExpiry(key.expiresAtMillis());
        numbers[Summary.SIZE] = size;
        RdbString name = key.key();
        add(name.array(), name.offset(), (int) name.length(), numbers[Summary.DATABASE], generation, 0);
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
        numbers[Summary.SHAPE] = Summary.shape(subject, null, 1);
        numbers[Summary.DATABASE] = NO_DATABASE;
        numbers[Summary.OFFSET] = offset;
        numbers[Summary.EXPIRY] = KeyHeader.NO_EXPIRY;
        numbers[Summary.SIZE] = size;
        int flags = subject == Subject.FUNCTION ? 0 : Join.REPEATABLE;
        add(name.toByteArray(), 0, name.length(), -numbers[Summary.SHAPE], 1, flags);
    }

    /** Each generation of a stream has an entry of its own, since the other side may lack the later ones. */
    private void add(byte[] name, int from, int length, long namespace, int generations, int flags) throws IOException {
        long position = names.add(name, from, length, numbers);
        for (int generation = 1; generation <= generations; generation++) {
            hash.begin()
                    .add((namespace << 8) | generation)
                    .add(name, from, length)
                    .end();
            int at = entries.append();
            long[] entry = entries.array();
            entry[at] = hash.high();
            entry[at + 1] = hash.low();
            entry[at + Join.DIGEST] = digest.high(generation);
            entry[at + Join.DIGEST + 1] = digest.low(generation);
            entry[at + Join.PLACE] = (position << Join.FLAG_BITS) | (generation == 1 ? flags : Join.OPTIONAL);
            entry[at + Join.EXPIRY] = numbers[Summary.EXPIRY];
        }
    }

    @Override
    public void commit() throws IOException {
        entries.addToEach(Join.PLACE, names.commit() << Join.FLAG_BITS);
        join.addAll(entries);
        entries.clear();
    }
}
