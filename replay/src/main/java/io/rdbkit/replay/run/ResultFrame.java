package io.rdbkit.replay.run;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.rdbkit.converter.Target;
import io.rdbkit.converter.encode.RdbOutput;
import io.rdbkit.encodings.Crc64;
import io.rdbkit.reader.RecordKind;
import io.rdbkit.reader.commands.Command;
import io.rdbkit.reader.decode.FileHeader;
import io.rdbkit.reader.decode.Opcode;
import io.rdbkit.reader.decode.RecordDecoder;
import io.rdbkit.replay.keyspace.Database;
import io.rdbkit.replay.keyspace.Dataset;
import io.rdbkit.replay.keyspace.Records;
import io.rdbkit.replay.value.Slice;
import java.io.IOException;
import java.util.Map;
import java.util.Set;

/** All of the result that is not a key: it keeps the snapshot's other records, and in the end puts the parts together. */
final class ResultFrame {
    /** Aux fields that describe the snapshot and not the result, and would mislead a reader or a replica. */
    private static final Set<String> STALE_AUX = Set.of(
            "aof-base",
            "aof-preamble",
            "ctime",
            "repl-id",
            "repl-masters",
            "repl-offset",
            "repl-stream-db",
            "slot-info",
            "used-mem");

    private final RecordFile file;
    private final Records beforeKeys = new Records();
    private final Records afterKeys = new Records();

    ResultFrame(RecordFile file) {
        this.file = file;
    }

    /** Keeps an aux field, a module's data or a hash template. */
    void add(RecordDecoder in, boolean followsKeys) throws IOException {
        boolean isLate = followsKeys && in.kind() != RecordKind.HASH_TEMPLATE;
        RdbOutput out = new RdbOutput(file.bufferFor(isLate ? afterKeys : beforeKeys), null, true);
        if (in.kind() == RecordKind.AUX
                && STALE_AUX.contains(Slice.of(in.auxName()).latin1())) {
            return;
        }
        out.writeByte(in.record().opcode());
        switch (in.kind()) {
            case AUX -> {
                out.writeString(in.auxName());
                out.writeString(in.auxValue());
            }
            case HASH_TEMPLATE -> {
                out.writeLength(in.record().number(0));
                out.writeLength(in.templates().fields(in.record().number(0)).size());
                for (byte[] field : in.templates().fields(in.record().number(0))) {
                    out.writeString(Slice.of(field));
                }
            }
            default -> out.copy(in.value());
        }
        out.buffer().flush();
    }

    /** The whole snapshot, once every key is in its database's records. Its time may be {@link Command#NO_TIME}. */
    Records assemble(Dataset dataset, Target format, long timeSeconds) throws IOException {
        Records whole = new Records();
        RdbOutput out = new RdbOutput(file.bufferFor(whole), null, true);
        out.buffer().write(FileHeader.magic(format.rdbVersion()).getBytes(US_ASCII));
        if (timeSeconds != Command.NO_TIME) {
            out.beginAux("ctime").writeInteger(timeSeconds);
        }
        insert(beforeKeys, out, whole);
        for (Slice code : dataset.libraries().values()) {
            out.writeByte(Opcode.FUNCTION);
            out.writeString(code);
        }
        for (Slice body : dataset.slotImports().stored()) {
            out.writeByte(Opcode.VALKEY_SLOT_IMPORT);
            body.writeTo(out.buffer());
        }
        for (Map.Entry<Integer, Database> database : dataset.databases().entrySet()) {
            Records keys = database.getValue().records();
            if (keys.keyCount() > 0) {
                out.writeByte(Opcode.SELECT_DATABASE);
                out.writeLength(database.getKey());
                out.writeByte(Opcode.RESIZE_HINT);
                out.writeLength(keys.keyCount());
                out.writeLength(keys.expiringKeyCount());
                insert(keys, out, whole);
            }
        }
        insert(afterKeys, out, whole);
        out.writeByte(Opcode.END);
        out.buffer().flush();
        long checksum = 0;
        for (Records.Extent extent : whole.extents()) {
            checksum = Crc64.combine(checksum, extent.checksum(), extent.length());
        }
        out.writeLongLe(checksum);
        out.buffer().flush();
        return whole;
    }

    private static void insert(Records part, RdbOutput out, Records whole) throws IOException {
        out.buffer().flush();
        whole.addAll(part);
    }
}
