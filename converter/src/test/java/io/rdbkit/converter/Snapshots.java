package io.rdbkit.converter;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.rdbkit.fixtures.RdbBuilder;
import io.rdbkit.reader.RdbReader;
import io.rdbkit.reader.Source;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Small snapshots of string keys for the tests of reshaping, and what a written one holds. */
final class Snapshots {
    static final ConvertOptions DEFAULTS = ConvertOptions.defaults();

    private Snapshots() {}

    static Source source(RdbBuilder file) {
        return Source.of(new ByteArrayInputStream(file.end()), "in");
    }

    /** Adds keys and their values. */
    static RdbBuilder with(RdbBuilder file, String... pairs) {
        for (int i = 0; i < pairs.length; i += 2) {
            file.key(0, pairs[i]).str(pairs[i + 1]);
        }
        return file;
    }

    static RdbBuilder library(String name, String function, String answer) {
        return RdbBuilder.redis(10)
                .u8(245)
                .str("#!lua name=" + name + "\nredis.register_function('" + function + "', function() return '" + answer
                        + "' end)");
    }

    /** Every record that is data, in order. A key is "database/name=value". */
    static List<String> records(Path file) throws IOException {
        List<String> records = new ArrayList<>();
        try (RdbReader reader = RdbReader.open(Source.of(file))) {
            while (reader.next()) {
                switch (reader.kind()) {
                    case KEY ->
                        records.add(reader.database() + "/" + reader.key() + "="
                                + new String(reader.openString().readAllBytes(), UTF_8));
                    case AUX -> records.add(reader.auxName() + ":" + reader.auxValue());
                    case MODULE_AUX, FUNCTION, SLOT_IMPORT ->
                        records.add(reader.kind().name());
                    default -> {}
                }
            }
        }
        return records;
    }

    static List<String> remarks(ConversionReport report) {
        return report.remarks().stream().map(Remark::id).toList();
    }
}
