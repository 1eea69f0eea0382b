package io.rdbkit.converter.rewrite;

import io.rdbkit.converter.encode.RdbOutput;
import io.rdbkit.converter.function.CachedScripts;
import io.rdbkit.converter.report.LossRules;
import io.rdbkit.converter.report.Losses;
import io.rdbkit.converter.report.Note;
import io.rdbkit.converter.report.Tally;
import io.rdbkit.converter.target.Abilities;
import io.rdbkit.converter.target.Feature;
import io.rdbkit.reader.Dialect;
import io.rdbkit.reader.ModuleType;
import io.rdbkit.reader.decode.FileRecord;
import io.rdbkit.reader.decode.Opcode;
import io.rdbkit.reader.decode.RecordDecoder;
import io.rdbkit.reader.decode.Templates;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;

/** Copies the records that are not keys, or leaves them out and says so. */
final class FileRecordRewriter {
    private static final Set<String> REPLICATION_AUX =
            Set.of("repl-id", "repl-offset", "repl-stream-db", "repl-masters");

    /** Aux fields that would make a reader take the output for that family's, and so misread its types. */
    private static final Map<String, Dialect> DIALECT_AUX = Map.of(
            "valkey-ver",
            Dialect.VALKEY,
            "slot-info",
            Dialect.VALKEY,
            "df-ver",
            Dialect.DRAGONFLY,
            "repl-masters",
            Dialect.KEYDB);

    private final Plan plan;
    private final Abilities abilities;
    private final Tally tally;
    private final LossRules rules;
    private final Modules modules;

    FileRecordRewriter(Plan plan, Tally tally, Losses losses) {
        this.plan = plan;
        this.abilities = plan.abilities;
        this.tally = tally;
        rules = new LossRules(abilities, losses);
        modules = new Modules(plan, tally);
    }

    /** Writes the record as the target needs it, which may be not at all. */
    void rewrite(RecordDecoder in, RdbOutput out) throws IOException {
        FileRecord record = in.record();
        switch (in.kind()) {
            case AUX -> rewriteAux(in, out);
            case RESIZE_HINT -> rewriteHint(record, abilities.has(Feature.AUX_FIELDS), out);
            case SLOT_HINT ->
                rewriteHint(record, record.opcode() == Opcode.SLOT_INFO && abilities.has(Feature.SLOT_HINTS), out);
            case FUNCTION -> rewriteFunction(in, out);
            case MODULE_AUX -> rewriteModuleAux(in, out);
            case SLOT_IMPORT -> rewriteSlotImport(in, out);
            case HASH_TEMPLATE -> rewriteTemplate(in, out);
            case MEMBER_EXPIRY -> rules.keepsRecord(in);
            case KEY, SELECT_DATABASE ->
                throw new IllegalArgumentException(in.kind().name());
        }
    }

    private void rewriteAux(RecordDecoder in, RdbOutput out) throws IOException {
        FileRecord record = in.record();
        String name = record.name().copyFromMemory().abbreviate(40);
        Dialect owner = DIALECT_AUX.getOrDefault(name, abilities.target().dialect());
        if (REPLICATION_AUX.contains(name) && plan.mayChangeData) {
            tally.note(Note.REPLICATION_IDENTITY, 1);
        } else if (!abilities.has(Feature.AUX_FIELDS)
                || owner != abilities.target().dialect()
                || (name.equals("slot-info") && plan.reshapes)
                || (name.equals("redis-ver") && in.header().isEarlyDragonfly())) {
            tally.note(Note.AUX_FIELDS, name);
        } else if (abilities.compilesCachedScripts() && CachedScripts.isBroken(in)) {
            tally.note(Note.UNPORTABLE_SCRIPTS, 1);
        } else {
            out.writeByte(Opcode.AUX);
            out.writeString(record.name());
            OptionalLong shiftedCreation = plan.expiries.newCreationSeconds();
            if (name.equals("ctime") && shiftedCreation.isPresent()) {
                out.writeInteger(shiftedCreation.getAsLong());
            } else if (name.equals("aof-base") && in.isAppendOnlyFolder()) {
                // The output is no part of a folder, and must not pass for one that lacks the rest.
                out.writeInteger(0);
            } else {
                out.writeString(record.value());
            }
        }
    }

    private void rewriteHint(FileRecord record, boolean targetHasIt, RdbOutput out) throws IOException {
        if (!targetHasIt || plan.reshapes) {
            tally.note(Note.SIZE_HINTS, 1);
            return;
        }
        out.writeByte(record.opcode());
        for (int i = 0; i < record.numberCount(); i++) {
            out.writeLength(record.number(i));
        }
    }

    private void rewriteFunction(RecordDecoder in, RdbOutput out) throws IOException {
        if (rules.keepsRecord(in)) {
            out.writeByte(Opcode.FUNCTION);
            out.writeString(in.functionCode());
        }
    }

    private void rewriteModuleAux(RecordDecoder in, RdbOutput out) throws IOException {
        ModuleType module = in.module();
        if (rules.keepsRecord(in)) {
            modules.noteWritten(module);
            out.writeByte(Opcode.MODULE_AUX);
            out.copy(in.value());
        }
    }

    private void rewriteSlotImport(RecordDecoder in, RdbOutput out) throws IOException {
        if (rules.keepsRecord(in)) {
            out.writeByte(Opcode.VALKEY_SLOT_IMPORT);
            out.copy(in.value());
            tally.note(Note.SLOT_IMPORTS_KEPT, 1);
        }
    }

    private void rewriteTemplate(RecordDecoder in, RdbOutput out) throws IOException {
        long id = in.record().number(0);
        List<byte[]> fields = in.templates().fields(id);
        if (plan.keepsTemplates && Templates.isSorted(fields)) {
            out.writeByte(Opcode.HASH_TEMPLATE);
            out.writeLength(id);
            out.writeLength(fields.size());
            for (byte[] field : fields) {
                out.writeString(field, 0, field.length);
            }
        }
    }
}
