package io.rdbkit.live.load;

import io.rdbkit.converter.LossKind;
import io.rdbkit.converter.function.FunctionCode;
import io.rdbkit.converter.report.Losses;
import io.rdbkit.live.LoadStoppedException.Reason;
import io.rdbkit.live.OnExisting;
import io.rdbkit.live.read.KeyReader;
import io.rdbkit.live.topology.Session;
import io.rdbkit.live.wire.Endpoint;
import io.rdbkit.live.wire.Link;
import io.rdbkit.live.wire.Reply;
import io.rdbkit.reader.ByteView;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.decode.RecordDecoder;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;

/** The input's function libraries. A cluster does not share them out, so every master gets every one. */
final class LibraryLoader {
    private final LoadContext load;
    private final Map<Bytes, Bytes> codeByName = new LinkedHashMap<>();

    LibraryLoader(LoadContext load) {
        this.load = load;
    }

    void add(RecordDecoder library, Losses losses) throws IOException {
        load.staged().awaitSound(library.offset());
        ByteView code = library.functionCode();
        Bytes name = new FunctionCode(code).name();
        if (load.intake().mayLoadFunctions) {
            codeByName.put(name, code.toBytes());
        } else {
            losses.add(LossKind.FUNCTIONS, name);
        }
    }

    /** Also forecasts how many will be written. */
    void findExisting(Session session) throws IOException {
        Set<Bytes> existing = new LinkedHashSet<>();
        Set<Bytes> missing = new LinkedHashSet<>();
        for (Endpoint master :
                codeByName.isEmpty() ? Set.<Endpoint>of() : load.topology().masters()) {
            Map<Bytes, Bytes> present =
                    KeyReader.librariesOf(session.linkTo(master)).orElse(Map.of());
            codeByName.keySet().forEach(name -> (present.containsKey(name) ? existing : missing).add(name));
        }
        load.account().existingLibraries.addAll(existing);
        load.account().librariesWritten =
                load.options().onExisting() == OnExisting.REPLACE ? codeByName.size() : missing.size();
    }

    void write() throws IOException {
        try (Session session = new Session(load.topology())) {
            for (Map.Entry<Bytes, Bytes> library : codeByName.entrySet()) {
                boolean isWritten = false;
                for (Endpoint master : load.topology().masters()) {
                    isWritten |= write(
                            session.linkTo(master),
                            library.getKey(),
                            library.getValue().toByteArray());
                }
                load.account().librariesWritten += isWritten ? 1 : 0;
            }
        }
    }

    private boolean write(Link link, Bytes name, byte[] code) throws IOException {
        OnExisting policy = load.options().onExisting();
        Reply reply = policy == OnExisting.REPLACE
                ? link.call("FUNCTION", "LOAD", "REPLACE", code)
                : link.call("FUNCTION", "LOAD", code);
        boolean exists = reply.isError("ERR Library") && reply.errorText().contains("already exists");
        if (exists && policy == OnExisting.STOP) {
            throw new Stop(Reason.EXISTING, link.peer() + " already has the library \"" + name + "\".");
        }
        if (!exists) {
            reply.orRefuse("the library \"" + name + "\"");
        }
        return !exists;
    }

    /** Counts those that some master lacks or has with other code. */
    void check() throws IOException {
        Set<Bytes> wrong = new LinkedHashSet<>();
        for (Endpoint master :
                codeByName.isEmpty() ? Set.<Endpoint>of() : load.topology().masters()) {
            try (Link link = load.topology().dialer().connect(master)) {
                Map<Bytes, Bytes> present = KeyReader.librariesOf(link)
                        .orElseThrow(() -> link.peer().failure("refused FUNCTION LIST, which the check needs."));
                codeByName.forEach((name, code) -> {
                    if (!code.equals(present.get(name))) {
                        wrong.add(name);
                    }
                });
            }
        }
        wrong.forEach(name -> load.account().tally.note(LoadNote.LIBRARIES_DIFFER, name.toString()));
        load.account().differenceCount += wrong.size();
    }
}
