package io.rdbkit.inspector.text.resp;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.rdbkit.converter.ConvertOptions;
import io.rdbkit.converter.LossKind;
import io.rdbkit.converter.function.CachedScripts;
import io.rdbkit.converter.function.FunctionLibrary;
import io.rdbkit.converter.report.LossRules;
import io.rdbkit.converter.report.Note;
import io.rdbkit.converter.rewrite.Conversion;
import io.rdbkit.converter.target.Abilities;
import io.rdbkit.converter.target.Feature;
import io.rdbkit.inspector.ExportOptions;
import io.rdbkit.inspector.text.export.ExportNote;
import io.rdbkit.inspector.text.export.Findings;
import io.rdbkit.inspector.text.export.Outlet;
import io.rdbkit.inspector.text.export.RecordWriter;
import io.rdbkit.reader.KeyHeader;
import io.rdbkit.reader.RecordKind;
import io.rdbkit.reader.ValueType;
import io.rdbkit.reader.buffer.BulkOutputStream;
import io.rdbkit.reader.buffer.OutputBuffer;
import io.rdbkit.reader.decode.FileHeader;
import io.rdbkit.reader.decode.KeyPrefix;
import io.rdbkit.reader.decode.Limits;
import io.rdbkit.reader.decode.RecordDecoder;
import java.io.IOException;
import java.io.OutputStream;

/** Commands that give a server the snapshot's keys and functions, replacing any of the same names. */
public final class RespWriter implements RecordWriter {
    private static final int UNKNOWN = -1;

    /** What the writers of one export share. */
    private static final class Connection {
        final Abilities abilities;
        final FileHeader header;
        final boolean picksKeys;
        final boolean isCluster;
        final boolean takesDoubtfulKeysOnly;
        final long nowMillis = System.currentTimeMillis();

        /** What the commands so far have selected. Only the writer whose turn it is touches this. */
        int database = UNKNOWN;

        Connection(ExportOptions options, FileHeader header, boolean takesDoubtfulKeysOnly) {
            this.takesDoubtfulKeysOnly = takesDoubtfulKeysOnly;
            isCluster = options.isForCluster();
            this.header = header;
            picksKeys = options.filter().picksKeys();
            abilities = new Abilities(options.target().orElse(Conversion.targetFor(ConvertOptions.defaults(), header)));
        }
    }

    private final Connection connection;
    private final LossRules rules;
    private final Outlet outlet;
    private final Findings findings;
    private final OutputBuffer buffer;
    private final RespOutput out;
    private final ValueCommands values;

    /** The database of the buffer's first key. Only in its turn is it known whether that needs a command. */
    private int firstDatabase = UNKNOWN;

    private int database = UNKNOWN;

    private RespWriter(Connection connection, Outlet outlet, Findings findings) {
        this.connection = connection;
        rules = new LossRules(Abilities.throughCommands(connection.abilities.target()), findings.losses());
        this.outlet = outlet;
        this.findings = findings;
        buffer = new OutputBuffer(
                new BulkOutputStream() {
                    @Override
                    public void write(byte[] bytes, int offset, int length) throws IOException {
                        selectFirstDatabase();
                        outlet.write(bytes, offset, length);
                    }
                },
                BUFFER_LIMIT);
        out = new RespOutput(buffer, findings.tally());
        values = new ValueCommands(out, connection.abilities, connection.header, findings, true);
    }

    public static RecordWriter.Factory factory(ExportOptions options, FileHeader header) {
        return factory(new Connection(options, header, false));
    }

    /** Writers for a first pass, which looks for what would stop the export and passes over the keys that cannot. */
    public static RecordWriter.Factory doubtfulKeysOnly(ExportOptions options, FileHeader header) {
        return factory(new Connection(options, header, true));
    }

    private static RecordWriter.Factory factory(Connection connection) {
        return (outlet, findings) -> new RespWriter(connection, outlet, findings);
    }

    /** Whether some target could lose a part of this key, which makes it worth a first pass. */
    public static boolean mayLose(RecordDecoder key) {
        return switch (key.type()) {
            case STRING, LIST, SET, SORTED_SET, HASH ->
                !key.prefix().metadata().isEmpty()
                        || key.prefix().memcachedFlags() != 0
                        || key.value().mayHaveElementExpiries();
            default -> true;
        };
    }

    @Override
    public boolean writeKey(RecordDecoder in) throws IOException {
        if (connection.isCluster && in.database() != 0) {
            findings.losses().add(LossKind.DATABASES, in.key());
            return false;
        }
        if (connection.takesDoubtfulKeysOnly && !mayLose(in)) {
            if (in.type() == ValueType.SORTED_SET) {
                in.value().refuseNaN();
                in.copyValueTo(OutputStream.nullOutputStream());
            }
            return false;
        }
        select(in.database());
        KeyPrefix prefix = in.prefix();
        if (!values.write(in)) {
            return false;
        }
        // Last, so that a key that has expired is not begun again by its later commands.
        if (prefix.expiresAtMillis() != KeyHeader.NO_EXPIRY) {
            out.command("PEXPIREAT", 2).bytes(in.key()).integer(Math.max(prefix.expiresAtMillis(), 0));
            findings.tally().note(Note.EXPIRED_ON_ARRIVAL, prefix.expiresAtMillis() < connection.nowMillis ? 1 : 0);
        }
        if (!prefix.isPlain()) {
            findings.tally()
                    .note(Note.COMMANDS_WITHOUT_HINTS, prefix.idleSeconds() >= 0 || prefix.frequency() >= 0 ? 1 : 0);
            findings.tally().note(Note.VENDOR_HINTS, prefix.hasVendorHint() ? 1 : 0);
            if (prefix.memcachedFlags() != 0) {
                rules.keeps(Feature.MEMCACHED_FLAGS, in.key());
            }
        }
        return true;
    }

    @Override
    public void writeOther(RecordDecoder in) throws IOException {
        if (!rules.keepsRecord(in)) {
            return;
        }
        if (in.kind() == RecordKind.FUNCTION) {
            FunctionLibrary.of(in); // This throws where the server would refuse the library.
            out.command("FUNCTION", 3).word("LOAD").word("REPLACE").bytes(in.functionCode());
            findings.tally().note(ExportNote.FUNCTIONS_REPLACED, connection.picksKeys ? 1 : 0);
        } else if (in.kind() == RecordKind.AUX && CachedScripts.isBroken(in)) {
            findings.tally().note(Note.UNPORTABLE_SCRIPTS, 1);
        } else if (in.kind() == RecordKind.AUX && in.auxName().is("lua".getBytes(US_ASCII))) {
            // A master saves its script cache for its replicas.
            out.command("SCRIPT", 2).word("LOAD").bytes(in.auxValue());
        }
    }

    private void select(int wanted) throws IOException {
        if (wanted >= Limits.DEFAULT_DATABASE_COUNT) {
            findings.tally().note(Note.HIGH_DATABASES, Integer.toString(wanted));
        }
        if (database == UNKNOWN) {
            buffer.flush();
            firstDatabase = wanted;
        } else if (database != wanted) {
            out.command("SELECT", 1).integer(wanted);
        }
        database = wanted;
    }

    private void selectFirstDatabase() throws IOException {
        outlet.awaitTurn();
        if (firstDatabase != UNKNOWN && firstDatabase != connection.database) {
            OutputBuffer command = new OutputBuffer(outlet, BUFFER_LIMIT);
            new RespOutput(command, findings.tally()).command("SELECT", 1).integer(firstDatabase);
            command.flush();
        }
        firstDatabase = UNKNOWN;
    }

    @Override
    public void flush() throws IOException {
        selectFirstDatabase();
        buffer.flush();
        if (database != UNKNOWN) {
            connection.database = database;
        }
        database = UNKNOWN;
    }

    @Override
    public void close() throws IOException {
        values.close();
    }
}
