package io.rdbkit.reader.source;

import com.github.luben.zstd.util.Native;
import java.io.IOException;

/** Loads zstd's native code, which zstd-jni would otherwise do in a static initialiser that fails with an error. */
public final class ZstdLibrary {
    private ZstdLibrary() {}

    public static void load() throws IOException {
        try {
            Native.load();
        } catch (LinkageError e) {
            throw new IOException(
                    "Cannot load the native zstd library. Point -Djava.io.tmpdir at a folder where programs"
                            + " may be written and run, or pipe the data through the zstd command",
                    e);
        }
    }
}
