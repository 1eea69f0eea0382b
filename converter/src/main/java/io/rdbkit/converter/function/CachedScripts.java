package io.rdbkit.converter.function;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.rdbkit.converter.function.lua.LibraryLoad;
import io.rdbkit.converter.function.lua.StaticChecks;
import io.rdbkit.reader.Dialect;
import io.rdbkit.reader.decode.RdbString;
import io.rdbkit.reader.decode.RecordDecoder;

/**
 * The scripts that a server saves for its replicas, as aux fields. Older servers compile them as they load, and exit if
 * that fails, as it can for Dragonfly's, which are Lua 5.4.
 */
public final class CachedScripts {
    private static final byte[] AUX_NAME = "lua".getBytes(US_ASCII);

    private CachedScripts() {}

    /** Whether the current aux field is a script that Redis cannot compile. One that Redis saved has the benefit of any doubt. */
    public static boolean isBroken(RecordDecoder aux) {
        if (!aux.auxName().is(AUX_NAME)) {
            return false;
        }
        RdbString script = aux.auxValue();
        LibraryLoad.Outcome outcome =
                StaticChecks.compileScript(script.array(), script.offset(), (int) script.length());
        return outcome == LibraryLoad.Outcome.REFUSED
                || (outcome == LibraryLoad.Outcome.UNDECIDED && aux.header().dialect() == Dialect.DRAGONFLY);
    }
}
