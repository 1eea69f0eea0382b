package io.rdbkit.live.load;

import io.rdbkit.converter.report.Losses;
import io.rdbkit.converter.report.Tally;
import io.rdbkit.converter.rewrite.DumpPayload;
import io.rdbkit.live.ServerException;
import io.rdbkit.live.topology.Session;
import io.rdbkit.live.wire.Endpoint;
import io.rdbkit.live.wire.Reply;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.ValueType;
import io.rdbkit.reader.decode.FileHeader;
import io.rdbkit.reader.decode.KeyPrefix;
import io.rdbkit.reader.decode.RecordDecoder;
import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Finds out whether each master can read each kind of module data. No command lists a module's types, so one value of
 * each is restored under a temporary name with an expiry in 1970: the server decodes it, and stores nothing.
 */
final class ModuleTrials implements Closeable {
    private static final int MAX_TRIAL_BYTES = 4 << 20;

    private record Trial(Endpoint master, String module) {}

    private final LoadContext load;
    private final Session session;
    private final DumpPayload payload;
    private final Set<Trial> passed = new HashSet<>();
    private final Set<Trial> putOff = new HashSet<>();

    ModuleTrials(LoadContext load, Session session, FileHeader header) {
        this.load = load;
        this.session = session;
        payload = new DumpPayload(load.intake().abilities, header, new Tally(), new Losses());
    }

    void examine(RecordDecoder key, long size) throws IOException {
        if (key.type() != ValueType.MODULE && key.prefix().metadata().isEmpty()) {
            return;
        }
        List<String> modules = new ArrayList<>();
        key.prefix().metadata().stream().map(KeyPrefix.Metadata::name).forEach(modules::add);
        if (key.type() == ValueType.MODULE) {
            modules.add(key.module().toString());
        }
        if (!load.intake().target().isAtLeast(6, 2)) {
            throw new ServerException(load.serverName() + " is older than Redis 6.2, and exits if it is sent data of a"
                    + " module that it lacks. Start it on a converted file, or leave out " + String.join(", ", modules)
                    + " with --drop-module.");
        }
        Endpoint master = load.ownerOf(key);
        List<Trial> trials =
                modules.stream().map(module -> new Trial(master, module)).toList();
        if (passed.containsAll(trials)) {
            return;
        }
        if (size > MAX_TRIAL_BYTES) {
            putOff.addAll(trials);
            return;
        }
        load.staged().awaitSound(key.offset());
        tryValue(load.staged().keyAt(key.offset(), key.database()), modules);
        passed.addAll(trials);
    }

    private void tryValue(RecordDecoder key, List<String> modules) throws IOException {
        Bytes name = key.key().toBytes();
        byte[] temporary = TemporaryNames.of(name.toByteArray());
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        payload.read(key);
        payload.writeTo(bytes);
        Reply reply = session.call(
                key.database(), temporary, Session.Command.of("RESTORE", temporary, 1, bytes.toByteArray(), "ABSTTL"));
        if (reply.isError() && !reply.isError("BUSYKEY")) {
            throw reply.peer()
                    .failure("cannot read \"" + name.abbreviate(100) + "\", which needs the module for "
                            + String.join(", ", modules) + ": " + reply.peer().quote(reply.errorText())
                            + ". Load the module, or leave its data out with --drop-module.");
        }
    }

    void finish() {
        putOff.removeAll(passed);
        putOff.forEach(trial -> load.account().tally.note(LoadNote.MODULES_UNCHECKED, trial.module));
    }

    @Override
    public void close() throws IOException {
        payload.close();
    }
}
