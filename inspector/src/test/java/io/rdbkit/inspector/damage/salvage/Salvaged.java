package io.rdbkit.inspector.damage.salvage;

import static org.assertj.core.api.Assertions.assertThat;

import io.rdbkit.converter.ConvertOptions;
import io.rdbkit.converter.Converter;
import io.rdbkit.converter.Destination;
import io.rdbkit.converter.LossKind;
import io.rdbkit.fixtures.RdbBuilder;
import io.rdbkit.fixtures.RedisServer;
import io.rdbkit.inspector.DiffOptions;
import io.rdbkit.inspector.Differ;
import io.rdbkit.inspector.Difference;
import io.rdbkit.inspector.SalvageFinding;
import io.rdbkit.inspector.SalvageFinding.Kind;
import io.rdbkit.inspector.SalvageOptions;
import io.rdbkit.inspector.SalvageReport;
import io.rdbkit.inspector.Salvager;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.RdbReader;
import io.rdbkit.reader.RecordKind;
import io.rdbkit.reader.Source;
import io.rdbkit.reader.decode.RecordDecoder;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** A salvage in memory. */
record Salvaged(Bytes snapshot, SalvageReport report) implements Closeable {
    private static final ConvertOptions ANY_LOSS = ConvertOptions.defaults()
            .withAllowedLosses(List.of(LossKind.values()))
            .withThreads(1);

    static Salvaged of(byte[] damaged) throws IOException {
        return of(damaged, SalvageOptions.defaults());
    }

    static Salvaged of(byte[] damaged, SalvageOptions options) throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        SalvageReport report = Salvager.salvage(
                Source.of(new ByteArrayInputStream(damaged), "damaged"), Destination.of(out, "rescued"), options);
        return new Salvaged(Bytes.of(out.toByteArray()), report);
    }

    static Salvaged allowingLosses(byte[] damaged) throws IOException {
        return of(damaged, SalvageOptions.defaults().withConversion(ANY_LOSS));
    }

    static Source source(byte[] bytes) {
        return Source.of(() -> new ByteArrayInputStream(bytes), "bytes");
    }

    /** Compares with a conversion of the sound file, since the default target may lack what only a fork has. */
    void assertSameDataAs(byte[] sound) throws IOException {
        ByteArrayOutputStream converted = new ByteArrayOutputStream();
        Converter.convert(source(sound), Destination.of(converted, "converted"), ANY_LOSS);
        if (!Arrays.equals(converted.toByteArray(), output())) {
            List<Difference> differences = new ArrayList<>();
            Differ.diff(
                    source(converted.toByteArray()),
                    source(output()),
                    DiffOptions.defaults().withThreads(1),
                    differences::add);
            assertThat(differences).isEmpty();
        }
    }

    /** Ends a file with a checksum that no small change explains. */
    static byte[] beyondRepair(RdbBuilder file) {
        return file.u8(0xFF).le(0x0123456789ABCDEFL, 8).bytes();
    }

    byte[] output() {
        return snapshot.toByteArray();
    }

    /** Each key in the output, as its database, a slash and its name. */
    List<String> keys() throws IOException {
        List<String> keys = new ArrayList<>();
        try (RdbReader reader = RecordDecoder.open(Source.of(new ByteArrayInputStream(output()), "rescued"))) {
            while (reader.next()) {
                if (reader.kind() == RecordKind.KEY) {
                    keys.add(reader.database() + "/" + reader.key());
                }
            }
        }
        return keys;
    }

    List<SalvageFinding> findings(Kind kind) throws IOException {
        List<SalvageFinding> findings = new ArrayList<>();
        report.forEach(kind, Long.MAX_VALUE, findings::add);
        return findings;
    }

    List<String> names(Kind kind) throws IOException {
        return findings(kind).stream()
                .map(finding -> finding.name().orElseThrow().toString())
                .toList();
    }

    RedisServer loadIn(String server, Path folder) throws IOException {
        return RedisServer.load(server, Files.write(Files.createTempFile(folder, "rescued", ".rdb"), output()));
    }

    @Override
    public void close() throws IOException {
        report.close();
    }
}
