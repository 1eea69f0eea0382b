package io.rdbkit.converter.edit;

import io.rdbkit.converter.function.FunctionCode;
import io.rdbkit.converter.report.Labels;
import io.rdbkit.converter.spill.KeyedHash;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.decode.RdbString;
import io.rdbkit.reader.decode.RecordDecoder;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Chooses function libraries that one server can hold together: no two may share their name or that of a function. Each
 * is kept unless it clashes with one that was kept before it. Copies of the same code are one library.
 */
public final class LibraryChoice {
    /** What the tables take for a library or a function, besides its name. */
    private static final int HEAP_FOR_EACH_NAME = 200;

    private static final long MAX_HEAP = Runtime.getRuntime().maxMemory() / 3;

    /** One for all copies of the same code. */
    public static final class Library {
        public final Bytes name;
        private final List<String> functions;
        private boolean isKept;

        private Library(FunctionCode code) {
            name = code.name();
            functions = List.copyOf(code.functionNames());
        }

        public boolean isKept() {
            return isKept;
        }
    }

    private record Digest(long high, long low) {}

    private final KeyedHash hash = KeyedHash.withRandomKey();

    /** In the order of their latest copies. */
    private final Map<Digest, Library> met = new LinkedHashMap<>();

    private final Set<Bytes> keptNames = new HashSet<>();
    private final Set<String> keptFunctions = new HashSet<>();
    private long heapBytes;

    public LibraryChoice() {}

    /** The library of the current record. They must first be met in reading order; after that, by any thread. */
    public synchronized Library meet(RecordDecoder record) throws IOException {
        RdbString code = record.functionCode();
        hash.begin().add(code.open(), code.length()).end();
        Digest digest = new Digest(hash.high(), hash.low());
        Library library = met.remove(digest);
        if (library == null) {
            library = new Library(new FunctionCode(code));
            reserve(library, record);
            judge(library);
        }
        met.put(digest, library);
        return library;
    }

    /** Chooses again among those met, going from the last to the first, and says whether that changed anything. */
    public boolean preferLast() {
        keptNames.clear();
        keptFunctions.clear();
        List<Library> libraries = new ArrayList<>(met.values());
        boolean differs = false;
        for (int i = libraries.size() - 1; i >= 0; i--) {
            Library library = libraries.get(i);
            boolean wasKept = library.isKept;
            judge(library);
            differs |= library.isKept != wasKept;
        }
        return differs;
    }

    /** The functions for which a library gives way to one of another name. */
    public List<String> clashesOf(Library library) {
        return keptNames.contains(library.name)
                ? List.of()
                : library.functions.stream().filter(keptFunctions::contains).toList();
    }

    private void judge(Library library) {
        library.isKept = !keptNames.contains(library.name) && clashesOf(library).isEmpty();
        if (library.isKept) {
            keptNames.add(library.name);
            keptFunctions.addAll(library.functions);
        }
    }

    /** Libraries come first in a file, so too many are refused before its keys are read. */
    private void reserve(Library library, RecordDecoder record) throws RdbException {
        heapBytes += HEAP_FOR_EACH_NAME + library.name.length();
        for (String function : library.functions) {
            heapBytes += HEAP_FOR_EACH_NAME + function.length();
        }
        if (heapBytes > MAX_HEAP) {
            throw record.input()
                    .error(
                            RdbException.Kind.LIMIT,
                            record.offset(),
                            "function libraries whose names fit a third of the Java heap",
                            "over " + Labels.count(met.size(), "library"))
                    .advise("Give Java more memory, as in JAVA_OPTS=-Xmx1g, or leave them out with --no-functions.");
        }
    }
}
