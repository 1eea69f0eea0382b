package io.rdbkit.inspector;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.rdbkit.converter.ConvertOptions;
import io.rdbkit.converter.Destination;
import io.rdbkit.converter.Target;
import io.rdbkit.reader.Source;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.List;

/** Exports and imports in memory. */
final class Exports {
    private Exports() {}

    static byte[] export(byte[] snapshot, ExportOptions options) throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        Exporter.export(source(snapshot), Destination.of(out, "out"), options);
        return out.toByteArray();
    }

    static String jsonl(byte[] snapshot) throws IOException {
        return new String(export(snapshot, ExportOptions.of(ExportFormat.JSONL)), UTF_8);
    }

    /** The lines after the header, with single quotes for double ones, which reads better in a test. */
    static List<String> lines(byte[] snapshot) throws IOException {
        return jsonl(snapshot)
                .lines()
                .skip(1)
                .map(line -> line.replace('"', '\''))
                .toList();
    }

    static byte[] imported(byte[] text, ConvertOptions options) throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        Importer.importJsonl(source(text), Destination.of(out, "out"), options);
        return out.toByteArray();
    }

    static byte[] imported(String target, String... singleQuotedLines) throws IOException {
        return imported(String.join("\n", singleQuotedLines).replace('\'', '"').getBytes(UTF_8), to(target));
    }

    static ConvertOptions to(String target) {
        return ConvertOptions.defaults().withTarget(Target.parse(target));
    }

    static Source source(byte[] bytes) {
        return Source.of(new ByteArrayInputStream(bytes), "in");
    }
}
