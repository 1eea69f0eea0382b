package io.rdbkit.replay.run;

import io.rdbkit.converter.encode.KeyAttributes;
import io.rdbkit.converter.encode.RdbOutput;
import io.rdbkit.converter.encode.ValuePourer;
import io.rdbkit.converter.function.FunctionHeader;
import io.rdbkit.reader.KeyHeader;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.RecordKind;
import io.rdbkit.reader.ValueType;
import io.rdbkit.reader.buffer.OutputBuffer;
import io.rdbkit.reader.commands.CommandChains;
import io.rdbkit.reader.decode.Elements;
import io.rdbkit.reader.decode.RecordDecoder;
import io.rdbkit.reader.scan.Batch;
import io.rdbkit.reader.scan.BatchWorker;
import io.rdbkit.replay.commands.TouchedKeys;
import io.rdbkit.replay.keyspace.Dataset;
import io.rdbkit.replay.keyspace.Records;
import io.rdbkit.replay.value.Slice;
import io.rdbkit.replay.value.StoredValue;
import io.rdbkit.replay.value.Value;
import io.rdbkit.replay.value.ValueBuilder;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;

/** Divides a snapshot's keys: the untouched are copied as stored, the lone are replayed, and the rest go to the dataset. */
final class KeySorter implements BatchWorker {
    private record HeldKey(Slice name, Value value, long expiresAtMillis) {}

    private static final Set<ValueType> COLLECTIONS =
            EnumSet.of(ValueType.LIST, ValueType.SET, ValueType.SORTED_SET, ValueType.HASH);

    private final ValueBuilder builder = new ValueBuilder();
    private final Batch batch;
    private final TouchedKeys touched;
    private final LoneKeys lone;
    private final Dataset dataset;
    private final ResultFrame frame;
    private final RdbOutput out;
    private final KeyAttributes attributes = new KeyAttributes();
    private final ByteArrayOutputStream stored = new ByteArrayOutputStream();

    // What has been read of one database since the last commit.
    private final List<HeldKey> held = new ArrayList<>();
    private int database;
    private Records counts = new Records();

    KeySorter(Batch batch, TouchedKeys touched, LoneKeys lone, Dataset dataset, ResultFrame frame, RecordFile file) {
        this.batch = batch;
        this.touched = touched;
        this.lone = lone;
        this.dataset = dataset;
        this.frame = frame;
        out = new RdbOutput(
                new OutputBuffer(batch.inTurn(file.streamTo(this::records)), RecordFile.BUFFER_SIZE), null, true);
    }

    private Records records() {
        return dataset.database(database).records();
    }

    @Override
    public void process(RecordDecoder in) throws IOException {
        // A batch never starts between a key and the expiries of its members.
        boolean isLastKeyTouched = false;
        while (in.next()) {
            if (in.database() != database) {
                commitNow();
                database = in.database();
            }
            switch (in.kind()) {
                case KEY -> isLastKeyTouched = addKey(in);
                case MEMBER_EXPIRY -> {
                    refuseMemberExpiries(isLastKeyTouched, in);
                    out.writeKeyDbExpiry(in.record().value(), in.record().number(0));
                }
                case RESIZE_HINT -> expectKeys(in.record().number(0));
                case SELECT_DATABASE, SLOT_HINT -> {}
                default -> addFileRecord(in);
            }
        }
    }

    private void expectKeys(long claimedCount) throws IOException {
        batch.awaitTurn();
        dataset.database(database).keys().expect((int) Math.max(0, Math.min(claimedCount, touched.heldCount())));
    }

    private void commitNow() throws IOException {
        if (counts.keyCount() > 0 || !held.isEmpty()) {
            batch.awaitTurn();
            commit();
        }
    }

    /** Says whether the key is touched. */
    private boolean addKey(RecordDecoder in) throws IOException {
        Slice name = Slice.of(in.key());
        TouchedKeys.Use use = touched.useOf(name);
        if (use == TouchedKeys.Use.NONE) {
            copyKey(in);
            return false;
        }
        refuseMemberExpiries(
                in.value().mayHaveElementExpiries() && !in.storedType().layout().hasExpiries(), in);
        long chain = touched.chainOf(name);
        if (chain != CommandChains.REFUSED) {
            in.value().hold(); // Should a command fail, the value is read again.
            if (lone.replay(chain, in, name, read(in, use), out, counts)) {
                return true;
            }
            in.value().rewind();
            lone.leave(chain, database, name);
        }
        held.add(new HeldKey(name.copy(), read(in, use), in.expiresAtMillis()));
        return true;
    }

    private Value read(RecordDecoder in, TouchedKeys.Use use) throws IOException {
        boolean opensNow = use == TouchedKeys.Use.INSIDE
                && COLLECTIONS.contains(in.type())
                && in.prefix().metadata().isEmpty();
        return opensNow ? open(in) : copyStored(in);
    }

    /** Its first command would do this too, but on one thread. */
    private Value open(RecordDecoder in) throws IOException {
        ValueType type = in.type();
        builder.begin(type);
        for (Elements elements = in.elements(); elements.next(); ) {
            ValuePourer.pourElement(type, elements, builder);
        }
        builder.end();
        return builder.value();
    }

    private Value copyStored(RecordDecoder in) throws IOException {
        stored.reset();
        in.copyValueTo(stored);
        return new StoredValue(
                in.storedType(), Slice.of(stored.toByteArray()), in.prefix().metadata());
    }

    private static void refuseMemberExpiries(boolean areOnTouchedKey, RecordDecoder in) throws RdbException {
        if (areOnTouchedKey) {
            throw in.input()
                    .error(
                            RdbException.Kind.UNSUPPORTED,
                            in.offset(),
                            "commands only for keys whose members do not expire",
                            "KeyDB's expiries for the members of a key that a command touches")
                    .advise("Load the log in KeyDB, and run SAVE.");
        }
    }

    private void copyKey(RecordDecoder in) throws IOException {
        counts.countKeys(1, in.expiresAtMillis() == KeyHeader.NO_EXPIRY ? 0 : 1);
        attributes.copyFrom(in).writePrefix(out);
        out.writeByte(in.storedType().code());
        out.writeString(in.key());
        out.copy(in.value());
        if (in.value().hasKeyDbExpiries()) {
            in.value().rewind();
            for (Elements members = in.elements(); members.next(); ) {
                if (members.expiresAtMillis() != KeyHeader.NO_EXPIRY) {
                    out.writeKeyDbExpiry(members.member(), members.expiresAtMillis());
                }
            }
        }
    }

    private void addFileRecord(RecordDecoder in) throws IOException {
        batch.awaitTurn();
        commit();
        if (in.kind() == RecordKind.FUNCTION) {
            dataset.libraries()
                    .put(
                            FunctionHeader.of(in).name(),
                            Slice.of(in.functionCode()).copy());
        } else if (in.kind() == RecordKind.SLOT_IMPORT) {
            ByteArrayOutputStream body = new ByteArrayOutputStream();
            in.value().copyTo(body);
            dataset.slotImports().stored().add(Slice.of(body.toByteArray()));
        } else {
            frame.add(in, !dataset.databases().isEmpty());
        }
    }

    @Override
    public void commit() throws IOException {
        out.buffer().flush();
        if (counts.keyCount() > 0) {
            records().addAll(counts);
            counts = new Records();
        }
        lone.commit();
        for (HeldKey key : held) {
            if (dataset.database(database).contains(key.name)) {
                throw repeatedKey("a second of the same name").inKey(database, key.name.toBytes());
            }
            dataset.database(database).put(key.name, key.value, key.expiresAtMillis);
        }
        held.clear();
    }

    static RdbException repeatedKey(String found) {
        return new RdbException(RdbException.Kind.DAMAGED, -1, "each key once", found)
                .advise("No server loads this log. `rdbkit salvage` writes it with one of the two.");
    }
}
