package io.rdbkit.inspector;

import static org.assertj.core.api.Assertions.assertThat;

import io.rdbkit.converter.ConversionReport;
import io.rdbkit.converter.ConvertOptions;
import io.rdbkit.converter.Converter;
import io.rdbkit.converter.Destination;
import io.rdbkit.converter.ElementWriter;
import io.rdbkit.converter.LossKind;
import io.rdbkit.converter.Payloads;
import io.rdbkit.converter.RdbWriter;
import io.rdbkit.converter.StreamWriter;
import io.rdbkit.converter.Target;
import io.rdbkit.converter.ValueWriter;
import io.rdbkit.fixtures.Dump;
import io.rdbkit.fixtures.Dumps;
import io.rdbkit.fixtures.RedisServer;
import io.rdbkit.reader.ElementCursor;
import io.rdbkit.reader.RdbReader;
import io.rdbkit.reader.RecordKind;
import io.rdbkit.reader.Source;
import io.rdbkit.reader.StreamCursor;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Every dump, read through the public reader and written through the public writer. */
class RewrittenDumpsTest {
    @TempDir
    Path folder;

    private enum Way {
        BY_ELEMENT,
        BY_VALUE,
        BY_RECORD,
        BY_PAYLOAD
    }

    static List<Dump> dumps() {
        return Dumps.sound();
    }

    @ParameterizedTest
    @MethodSource("dumps")
    void hasNoDifference(Dump dump) throws IOException {
        boolean isKeyDb = dump.origin().equals("keydb");
        ConvertOptions options = isKeyDb ? Exports.to("keydb") : ConvertOptions.defaults();
        Target target = Converter.dryRun(Source.of(dump.path()), options).target();
        for (Way way : Way.values()) {
            if (way == Way.BY_PAYLOAD && isKeyDb) {
                continue; // Its members' expiries are in no payload.
            }
            ByteArrayOutputStream out = new ByteArrayOutputStream();
            rewrite(dump, way, Destination.of(out, "out"), options.withTarget(target));

            List<Difference> differences = new ArrayList<>();
            DiffReport report = Differ.diff(
                    Source.of(dump.path()),
                    Exports.source(out.toByteArray()),
                    DiffOptions.defaults(),
                    differences::add);
            assertThat(differences).as(way.name()).isEmpty();
            assertThat(report.remarks()).as(way.name()).isEmpty();
        }
    }

    @Tag("server")
    @ParameterizedTest
    @ValueSource(strings = {"redis-6.2", "redis-8.8", "valkey-9.1"})
    void loadsInARealServer(String name) throws IOException {
        ConvertOptions options = Exports.to(name).withAllowedLosses(EnumSet.allOf(LossKind.class));
        Path file = folder.resolve("written.rdb");
        for (Dump dump : ServerRuns.dumpsFor(name)) {
            ConversionReport report =
                    rewrite(dump, Way.BY_ELEMENT, Destination.of(file).withOverwrite(true), options);
            try (RedisServer server = RedisServer.load(name, file)) {
                ServerRuns.assertHoldsAllBut(report.losses(), dump, server);
            }
        }
    }

    private static ConversionReport rewrite(Dump dump, Way way, Destination output, ConvertOptions options)
            throws IOException {
        try (RdbReader reader = RdbReader.open(dump.path());
                RdbWriter writer = RdbWriter.open(output, options)) {
            while (reader.next()) {
                if (reader.kind() == RecordKind.FUNCTION && way == Way.BY_ELEMENT) {
                    writer.writeFunction(reader.functionCode().toBytes());
                } else if (reader.kind() != RecordKind.KEY || way == Way.BY_RECORD) {
                    writer.copy(reader);
                } else if (way == Way.BY_VALUE) {
                    writer.keyLike(reader).copyValue(reader);
                } else if (way == Way.BY_PAYLOAD) {
                    writer.keyLike(reader)
                            .writePayload(Payloads.dump(options.target().orElseThrow(), reader));
                } else {
                    writeElements(reader, writer.keyLike(reader));
                }
            }
            return writer.commit();
        }
    }

    private static void writeElements(RdbReader reader, ValueWriter value) throws IOException {
        switch (reader.type()) {
            case STRING -> reader.openString().transferTo(value.openString());
            case LIST, SET, SORTED_SET, HASH, ARRAY, PATH_HASH -> {
                ElementWriter elements = value.elements(reader.type());
                for (ElementCursor cursor = reader.elements(); cursor.next(); ) {
                    elements.copy(cursor);
                }
            }
            case STREAM -> {
                StreamWriter stream = value.stream();
                StreamCursor cursor = reader.stream();
                while (cursor.nextEntry()) {
                    stream.copyEntry(cursor);
                }
                stream.copyRest(cursor);
            }
            default -> value.copyValue(reader);
        }
    }

    /** These lines have what no dump has: path hashes, cron jobs, metadata and members' expiries. */
    @ParameterizedTest
    @CsvSource({"redis, 8.8", "valkey, valkey-9.2", "keydb, keydb"})
    void keepsEveryFieldOfTheJsonFormat(String name, String target) throws IOException {
        byte[] original = Exports.imported(Files.readAllBytes(FormatVersionOneTest.file(name)), Exports.to(target));
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        try (RdbReader reader = RdbReader.open(Exports.source(original));
                RdbWriter writer = RdbWriter.open(Destination.of(out, "out"), Exports.to(target))) {
            while (reader.next()) {
                if (reader.kind() == RecordKind.KEY) {
                    writeElements(reader, writer.keyLike(reader));
                } else {
                    writer.copy(reader);
                }
            }
            writer.commit();
        }

        assertThat(Exports.lines(out.toByteArray())).isNotEmpty().isEqualTo(Exports.lines(original));
    }
}
