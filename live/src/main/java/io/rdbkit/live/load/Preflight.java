package io.rdbkit.live.load;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.rdbkit.converter.LossKind;
import io.rdbkit.converter.report.Losses;
import io.rdbkit.converter.report.Note;
import io.rdbkit.converter.report.Tally;
import io.rdbkit.inspector.text.export.Findings;
import io.rdbkit.inspector.text.resp.RespOutput;
import io.rdbkit.inspector.text.resp.RespWriter;
import io.rdbkit.inspector.text.resp.ValueCommands;
import io.rdbkit.live.topology.Session;
import io.rdbkit.live.wire.Endpoint;
import io.rdbkit.live.wire.Link;
import io.rdbkit.live.wire.Reply;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.ValueType;
import io.rdbkit.reader.buffer.OutputBuffer;
import io.rdbkit.reader.decode.FileHeader;
import io.rdbkit.reader.decode.RecordDecoder;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.util.HashSet;
import java.util.Set;

/** Reads the staged snapshot and asks the server, to find what would go wrong. It writes nothing. */
final class Preflight implements Closeable {
    final LoadPlan plan = new LoadPlan();
    final Losses losses = new Losses();

    private final LoadContext load;
    private final Intake intake;
    private final LoadAccount account;
    private final LibraryLoader libraries;
    private final Session session;
    private final MemoryNeeds memory;
    private final ExistingKeys existing;
    private final ModuleTrials modules;

    /** Writes commands to nowhere, to learn what they would lose. */
    private final ValueCommands rehearsal;

    private final Set<Integer> seenDatabases = new HashSet<>(Set.of(0));
    private int database;

    Preflight(LoadContext load, LibraryLoader libraries, FileHeader header) {
        this.load = load;
        this.libraries = libraries;
        intake = load.intake();
        account = load.account();
        session = new Session(load.topology());
        memory = new MemoryNeeds(load);
        existing = new ExistingKeys(load, session, memory);
        modules = new ModuleTrials(load, session, header);
        Tally unheard = new Tally();
        RespOutput nowhere = new RespOutput(new OutputBuffer(OutputStream.nullOutputStream(), 64 * 1024), unheard);
        rehearsal =
                new ValueCommands(nowhere, intake.abilities, header, new Findings(losses, unheard), intake.mayRestore);
    }

    void run(RecordDecoder file) throws IOException {
        while (file.next()) {
            load.staged().noteName(file);
            switch (file.kind()) {
                case KEY -> examineKey(file);
                case FUNCTION -> libraries.add(file, losses);
                case MODULE_AUX ->
                    losses.add(LossKind.MODULE_AUX, Bytes.of(file.module().name()));
                case SLOT_IMPORT -> losses.add(LossKind.SLOT_IMPORTS, 1);
                case MEMBER_EXPIRY ->
                    losses.add(LossKind.MEMBER_EXPIRIES, file.record().value());
                case AUX ->
                    account.tally.note(LoadNote.CACHED_SCRIPTS, file.auxName().is("lua".getBytes(US_ASCII)) ? 1 : 0);
                default -> {} // Hints say nothing that the keys do not.
            }
        }
        load.staged().checkNames();
        existing.finish();
        libraries.findExisting(session);
        modules.finish();
        account.tally.note(LoadNote.PLAIN_COMMANDS, intake.mayRestore ? 0 : 1);
        account.tally.note(LoadNote.LARGE_KEYS, plan.offsetsOfLargeKeys.size());
        if (!load.isStoppedByExisting()) {
            memory.check(plan);
        }
    }

    private void examineKey(RecordDecoder key) throws IOException {
        if (key.database() != database) {
            database = key.database();
            checkDatabase();
        }
        if (plan.losesOtherDatabases && database != 0) {
            losses.add(LossKind.DATABASES, key.key());
            return;
        }
        if (Expiry.mayCome(key) && Expiry.hasPassed(key, load.topology().nowMillis())) {
            countExpired(key);
            return;
        }
        long stringLength = key.type() == ValueType.STRING ? key.value().peekStringLength() : 0;
        if (!intake.mayRestore && !rehearse(key)) {
            plan.lostTypes.add(key.type());
            return;
        }
        long size = key.skipRest() - key.offset();
        if (size > intake.largeRecordSize() || stringLength > intake.maxStringLength()) {
            examineLargeKey(key, size, stringLength);
        }
        if (intake.mayRestore) {
            modules.examine(key, size);
        }
        account.keysPlanned++;
        Endpoint owner = load.ownerOf(key);
        memory.add(owner, size);
        existing.add(key, owner, size);
    }

    /** A key that would be lost if it were alive is not the sender's to count. */
    private void countExpired(RecordDecoder key) {
        if (!intake.mayRestore
                && rehearsal.needsRestore(key)
                && key.prefix().metadata().isEmpty()) {
            plan.lostTypes.add(key.type());
        } else {
            account.keysPlanned++;
            account.keysExpired++;
        }
    }

    /** Counts what plain commands would lose of a key, and says whether they can carry it at all. */
    private boolean rehearse(RecordDecoder key) throws IOException {
        account.tally.note(Note.COMMANDS_WITHOUT_HINTS, key.idleSeconds() >= 0 || key.frequency() >= 0 ? 1 : 0);
        return !RespWriter.mayLose(key) || rehearsal.write(key);
    }

    private void examineLargeKey(RecordDecoder key, long size, long stringLength) throws IOException {
        boolean canGoInPieces = stringLength <= intake.maxStringLength();
        if (intake.mayRestore && canGoInPieces && !rehearsal.needsRestore(key)) {
            plan.offsetsOfLargeKeys.add(key.offset());
            rehearse(load.staged().keyAt(key.offset(), database));
        } else if (intake.mayRestore ? size > intake.maxRecordSize() : !canGoInPieces) {
            throw ArgumentLimit.refusal(load, key.key().copyFromMemory().abbreviate(100), Math.max(size, stringLength));
        }
        if (size > intake.maxArgumentLength()) {
            ArgumentLimit.check(load.staged().keyAt(key.offset(), database), load);
        }
    }

    /** A server with one database, such as a cluster, loses the others' keys. One with too few can be given more. */
    private void checkDatabase() throws IOException {
        if (!seenDatabases.add(database) || plan.losesOtherDatabases) {
            return;
        }
        for (Endpoint master : load.topology().masters()) {
            try (Link link = load.topology().dialer().connect(master)) {
                Reply selected = link.call("SELECT", database);
                if (selected.isError() && !link.call("SELECT", 1).isError()) {
                    throw link.peer()
                            .failure("has no database " + database + ": "
                                    + link.peer().quote(selected.errorText())
                                    + ". Raise its `databases` setting, or move the keys, as with --move-db " + database
                                    + ":1.");
                }
                plan.losesOtherDatabases |= selected.isError();
            }
        }
    }

    @Override
    public void close() throws IOException {
        try (session;
                modules) {
            rehearsal.close();
        }
    }
}
