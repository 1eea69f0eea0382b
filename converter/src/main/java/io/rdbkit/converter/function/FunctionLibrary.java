package io.rdbkit.converter.function;

import io.rdbkit.converter.function.lua.LibraryLoad;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.Dialect;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.decode.FileHeader;
import io.rdbkit.reader.decode.RdbString;
import io.rdbkit.reader.decode.RecordDecoder;
import java.util.List;

/** A function library that is not known to stop a server. */
public record FunctionLibrary(FunctionHeader header, LibraryLoad load) {

    private static final LibraryLoad NOT_LUA =
            new LibraryLoad(LibraryLoad.Outcome.UNDECIDED, "it is not Lua", List.of(), false);

    /** Loads the current record's, or throws where every server would refuse it. */
    public static FunctionLibrary of(RecordDecoder record) throws RdbException {
        FunctionHeader header = FunctionHeader.of(record);
        if (!header.isLua()) {
            return new FunctionLibrary(header, NOT_LUA);
        }
        RdbString code = record.functionCode();
        LibraryLoad load = LibraryLoad.of(
                code.array(),
                code.offset() + header.length(),
                (int) code.length() - header.length(),
                isFromLaterServer(record.header()));
        FunctionLibrary library = new FunctionLibrary(header, load);
        if (load.outcome() == LibraryLoad.Outcome.REFUSED) {
            throw record.input()
                    .damage(record.offset(), "Lua that a server can load", library.describe())
                    .advise("Servers refuse such a file. `rdbkit salvage` writes it without the library.");
        }
        return library;
    }

    /** What a library can reach while it loads is known up to Redis 7 and Valkey 8. */
    private static boolean isFromLaterServer(FileHeader file) {
        return file.release().major() > (file.dialect() == Dialect.VALKEY ? 8 : 7);
    }

    /** Its name, and why it is refused or undecided. */
    public String describe() {
        return "library \"" + Bytes.of(header.name()).abbreviate(100) + "\" (" + load.reason() + ")";
    }
}
