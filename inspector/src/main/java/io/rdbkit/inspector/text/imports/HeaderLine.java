package io.rdbkit.inspector.text.imports;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.rdbkit.inspector.text.jsonl.Field;
import io.rdbkit.inspector.text.jsonl.Jsonl;
import io.rdbkit.reader.Dialect;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.decode.FileHeader;
import java.io.IOException;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/** What a header says of the snapshot that was exported. */
final class HeaderLine {
    /** The aux fields that stay true of the data when it is edited. */
    private static final Set<String> KEPT_AUX = Set.of("redis-ver", "valkey-ver", "ctime");

    private int version = 1;
    private Dialect dialect = Dialect.REDIS;
    private final Map<String, String> aux = new LinkedHashMap<>();

    void read(Field field, JsonInput in, ByteString scratch) throws IOException {
        switch (field) {
            case FORMAT -> {
                if (!in.word().equals(Jsonl.FORMAT)) {
                    throw in.unexpected(JsonInput.quote(Jsonl.FORMAT));
                }
            }
            case VERSION -> {
                long formatVersion = Numbers.integer(in, 1, Integer.MAX_VALUE);
                if (formatVersion > Jsonl.VERSION) {
                    throw in.error(
                                    RdbException.Kind.UNSUPPORTED,
                                    "version " + Jsonl.VERSION,
                                    "version " + formatVersion)
                            .advise("A later rdbkit wrote this file. Import it with that one.");
                }
            }
            case RDB_VERSION -> readVersion(in);
            case DIALECT -> readDialect(in);
            default -> readAux(in, scratch);
        }
    }

    private void readVersion(JsonInput in) throws IOException {
        version = (int) Numbers.integer(in, 1, FileHeader.NEWEST_VALKEY_VERSION);
        if (version > FileHeader.NEWEST_REDIS_VERSION && version < FileHeader.OLDEST_VALKEY_VERSION) {
            throw in.unexpected("a snapshot version that this release knows");
        }
    }

    private void readDialect(JsonInput in) throws IOException {
        for (Dialect known : Dialect.values()) {
            if (known.name().equalsIgnoreCase(in.word())) {
                dialect = known;
                return;
            }
        }
        throw in.unexpected("one of " + Arrays.toString(Dialect.values()).toLowerCase(Locale.ROOT));
    }

    private void readAux(JsonInput in, ByteString value) throws IOException {
        if (!in.isObject()) {
            throw in.unexpected("an object");
        }
        while (in.nextMember()) {
            String name = in.name();
            value.read(in);
            if (KEPT_AUX.contains(name)) {
                aux.put(name, new String(value.start(), ISO_8859_1));
            }
        }
    }

    FileHeader toFileHeader() {
        return new FileHeader(version, dialect, aux);
    }
}
