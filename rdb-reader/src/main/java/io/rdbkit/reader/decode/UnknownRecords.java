package io.rdbkit.reader.decode;

import io.rdbkit.reader.Dialect;
import io.rdbkit.reader.RdbException;

/** Says what a record is that cannot be read. No record has a length, so none can be skipped. */
final class UnknownRecords {
    private static final int PRERELEASE_MODULE = 6;

    private UnknownRecords() {}

    static RdbException describe(int code, long offset, RdbInput in, Dialect dialect) {
        if (code == PRERELEASE_MODULE) {
            return in.error(
                            RdbException.Kind.UNSUPPORTED,
                            offset,
                            "a value that can be read without its module",
                            "type 6, a module value from a Redis 4.0 release candidate")
                    .advise(
                            "Load the file in Redis 4.0 with that module, and save it again. If no module was in use, the file is damaged: try `rdbkit salvage`.");
        }
        if (dialect == Dialect.DRAGONFLY && code >= 200 && code <= 224) {
            return dragonflySnapshot(in, offset);
        }
        if (dialect == Dialect.DRAGONFLY && code >= 33 && code <= 37) {
            return in.error(
                            RdbException.Kind.UNSUPPORTED,
                            offset,
                            "a type that other servers have",
                            "type " + code + ", one of Dragonfly's own filters and sketches")
                    .advise("Delete such keys in Dragonfly, and run SAVE RDB again.");
        }
        return in.damage(offset, "a known value type or opcode", "byte " + code + " (" + RdbInput.hex(code) + ")")
                .advise(
                        "The file is damaged, or its server is newer than this rdbkit. `rdbkit salvage` writes what can be rescued to a new file.");
    }

    static RdbException dragonflySnapshot(RdbInput in, long offset) {
        return in.error(RdbException.Kind.UNSUPPORTED, offset, "an RDB snapshot", "Dragonfly's own .dfs format")
                .advise("Load it in Dragonfly and run SAVE RDB.");
    }
}
