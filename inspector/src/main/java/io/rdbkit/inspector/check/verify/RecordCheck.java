package io.rdbkit.inspector.check.verify;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.rdbkit.converter.function.CachedScripts;
import io.rdbkit.converter.function.FunctionHeader;
import io.rdbkit.converter.function.FunctionLibrary;
import io.rdbkit.converter.function.lua.LibraryLoad;
import io.rdbkit.converter.report.Repeats;
import io.rdbkit.converter.spill.HashGroups;
import io.rdbkit.converter.spill.KeyedHash;
import io.rdbkit.converter.spill.RepeatedNames;
import io.rdbkit.inspector.VerifyWarning;
import io.rdbkit.inspector.VerifyWarning.Kind;
import io.rdbkit.reader.Dialect;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.RecordKind;
import io.rdbkit.reader.ValueType;
import io.rdbkit.reader.decode.FileRecord;
import io.rdbkit.reader.decode.KeyPrefix;
import io.rdbkit.reader.decode.Limits;
import io.rdbkit.reader.decode.Opcode;
import io.rdbkit.reader.decode.RdbString;
import io.rdbkit.reader.decode.RecordDecoder;
import io.rdbkit.reader.decode.Shape;
import io.rdbkit.reader.decode.Templates;
import io.rdbkit.reader.scan.Batch;
import io.rdbkit.reader.scan.BatchWorker;
import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One worker of a verification: checks each record by itself, and gathers what takes the whole file to judge. */
final class RecordCheck implements BatchWorker, Closeable {

    /** For the members of a value that fits a batch. */
    private static final int MEMORY_BYTES = 1 << 20;

    private final FileFacts total;
    private final ValueCheck largeValues;
    private final ValueCheck ownValues;
    private final RepeatedNames.@Nullable Collector names;
    private final @Nullable Onlooker onlooker;
    private final FileFacts findings = new FileFacts();
    private final Warnings warnings = findings.warnings;

    RecordCheck(Verification whole, @Nullable Batch batch, @Nullable Onlooker onlooker) {
        this.onlooker = onlooker;
        total = whole.findings;
        largeValues = whole.largeValues;
        ownValues = new ValueCheck(whole.hash.fork(), MEMORY_BYTES);
        names = whole.names.new Collector(batch);
    }

    /** A check that belongs to no verification, and so looks for no repeated names. */
    RecordCheck() {
        total = new FileFacts();
        ownValues = new ValueCheck(KeyedHash.withRandomKey(), HashGroups.DEFAULT_MEMORY_BYTES);
        largeValues = ownValues;
        names = null;
        onlooker = null;
    }

    @Override
    public void process(RecordDecoder records) throws IOException {
        while (records.next()) {
            if (onlooker != null) {
                onlooker.before(records);
            }
            RdbException error = check(records, false);
            if (error != null) {
                throw error;
            }
            if (onlooker != null) {
                onlooker.after(records);
            }
        }
    }

    /**
     * Checks the current record. With {@code findsEnd}, an error that leaves the record's end known is returned, and
     * only one that hides it is thrown.
     */
    @Nullable
    RdbException check(RecordDecoder record, boolean findsEnd) throws IOException {
        // Only one worker at a time reads straight from the file, so they can share the memory for huge values.
        ValueCheck values = record.input().isStable() ? ownValues : largeValues;
        boolean isKey = record.kind() == RecordKind.KEY;
        boolean isOpaque = record.hasOpaqueValue();
        RdbException inOpaqueValue = isOpaque ? values.lzf.findInOpaqueValue(record) : null;
        if (findsEnd && isKey && !isOpaque) {
            if (record.storedType().layout().shape() == Shape.STRING) {
                record.value().peekStringLength(); // Its header alone says where it ends.
            } else {
                record.value().hold();
            }
        }
        try {
            if (!isKey) {
                checkFileRecord(record);
            } else {
                checkKeyHeader(record, values.lzf);
                if (!isOpaque) {
                    values.check(record, warnings);
                }
            }
            return inOpaqueValue;
        } catch (RdbException e) {
            if (e.kind() == RdbException.Kind.TRUNCATED) {
                throw e;
            }
            return e;
        }
    }

    private void checkKeyHeader(RecordDecoder record, LzfCheck lzf) throws IOException {
        findings.keyCount++;
        RdbString key = record.key();
        addName(record.database(), key.array(), key.offset(), (int) key.length(), record.offset());
        VersionCheck.checkKey(record, warnings);
        if (record.type() == ValueType.MODULE) {
            warnings.addModule("module type " + record.module().name(), record);
        }
        List<KeyPrefix.Metadata> metadata = record.prefix().metadata();
        for (int i = 0; i < metadata.size(); i++) {
            if (!metadata.get(i).isOptional()) {
                warnings.addModule("metadata class " + metadata.get(i).name(), record);
            }
            lzf.checkMetadata(metadata.get(i), record);
        }
    }

    private void checkFileRecord(RecordDecoder record) throws IOException {
        VersionCheck.checkFileRecord(record, warnings);
        FileRecord body = record.record();
        switch (record.kind()) {
            case SELECT_DATABASE -> {
                if (record.database() >= Limits.DEFAULT_DATABASE_COUNT) {
                    warnings.add(
                            Kind.HIGH_DATABASES,
                            "a database from 16 up, which a server loads only if its `databases` setting is higher",
                            record);
                }
            }
            case RESIZE_HINT -> findings.addSizeHint(body.number(0), body.number(1), record.offset());
            case SLOT_HINT -> {
                if (body.opcode() == Opcode.SLOT_INFO) {
                    checkSlotHint(body, record);
                }
            }
            case MODULE_AUX ->
                warnings.addModule("module type " + record.module().name(), record);
            case FUNCTION -> checkFunction(record);
            case HASH_TEMPLATE -> {
                if (!Templates.isSorted(record.templates().fields(body.number(0)))) {
                    ValueCheck.warnOfTemplate(record, warnings);
                }
            }
            case AUX -> {
                if (CachedScripts.isBroken(record)) {
                    warnings.add(
                            Kind.UNPORTABLE_SCRIPT,
                            "a cached script that is not Lua 5.1, on which Redis 4.0 to 6.2 and KeyDB exit",
                            record);
                }
            }
            default -> {}
        }
    }

    private void checkSlotHint(FileRecord hint, RecordDecoder record) throws RdbException {
        if (Long.compareUnsigned(hint.number(0), Limits.SLOT_COUNT) >= 0) {
            throw record.input().damage(record.offset(), "a slot under 16384", Long.toUnsignedString(hint.number(0)));
        }
        findings.addSizeHint(hint.number(1), hint.number(2), record.offset());
    }

    private void checkFunction(RecordDecoder record) throws IOException {
        FunctionLibrary library = FunctionLibrary.of(record);
        FunctionHeader header = library.header();
        if (!header.isLua()) {
            // Valkey alone lets modules add engines.
            if (record.dialect() != Dialect.VALKEY) {
                throw record.input()
                        .damage(record.offset(), "a function library in Lua", "engine \"" + header.safeEngine() + "\"");
            }
            warnings.addModule("function engine \"" + header.safeEngine() + "\"", record);
        }
        if (library.load().outcome() == LibraryLoad.Outcome.UNDECIDED) {
            warnings.add(Kind.UNCHECKED_CODE, "code that only a server can judge, as in " + library.describe(), record);
        }
        if (library.load().needsValkey() && record.dialect() != Dialect.VALKEY) {
            warnings.add(
                    Kind.TYPE_NEWER_THAN_HEADER,
                    "a function library that uses the `server` object, which only Valkey has",
                    record);
        }
        addName(Repeats.LIBRARIES, header.name(), record);
        for (String function : library.load().functionNames()) {
            addName(Repeats.FUNCTIONS, function, record);
        }
    }

    private void addName(int scope, String name, RecordDecoder record) throws IOException {
        addName(scope, name.getBytes(US_ASCII), 0, name.length(), record.offset());
    }

    private void addName(int database, byte[] name, int from, int length, long offset) throws IOException {
        if (names != null) {
            names.add(database, name, from, length, offset);
        }
    }

    /** Only for a check that belongs to no verification. */
    List<VerifyWarning> takeWarnings() {
        return total.warnings.take();
    }

    @Override
    public void commit() throws IOException {
        if (names != null) {
            names.commit();
        }
        total.takeFrom(findings);
    }

    @Override
    public void close() throws IOException {
        ownValues.close();
    }
}
