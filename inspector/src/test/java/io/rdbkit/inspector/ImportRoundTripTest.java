package io.rdbkit.inspector;

import static io.rdbkit.inspector.Exports.imported;
import static io.rdbkit.inspector.Exports.lines;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.rdbkit.converter.ConversionReport;
import io.rdbkit.converter.ConvertOptions;
import io.rdbkit.converter.Destination;
import io.rdbkit.converter.LossKind;
import io.rdbkit.fixtures.Dump;
import io.rdbkit.fixtures.Dumps;
import io.rdbkit.fixtures.RdbBuilder;
import io.rdbkit.fixtures.RedisServer;
import io.rdbkit.fixtures.Servers;
import io.rdbkit.reader.ModuleType;
import io.rdbkit.reader.Source;
import io.rdbkit.reader.ValueType;
import io.rdbkit.reader.decode.NodeDecoder;
import io.rdbkit.reader.decode.PackedNode;
import io.rdbkit.reader.decode.RecordDecoder;
import io.rdbkit.reader.decode.StreamDecoder;
import io.rdbkit.reader.decode.StreamField;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class ImportRoundTripTest {
    @TempDir
    Path folder;

    static List<String> servers() {
        return Servers.all();
    }

    static List<Dump> dumps() {
        return Dumps.sound();
    }

    @ParameterizedTest
    @MethodSource("dumps")
    void everyDumpComesBackSoundAndWithNoDifference(Dump dump) throws IOException {
        byte[] text = Exports.export(dump.bytes(), ExportOptions.of(ExportFormat.JSONL));
        byte[] back = imported(text, dump.origin().equals("keydb") ? Exports.to("keydb") : ConvertOptions.defaults());
        List<Difference> differences = new ArrayList<>();
        DiffReport report =
                Differ.diff(Source.of(dump.path()), Exports.source(back), DiffOptions.defaults(), differences::add);
        assertThat(differences).isEmpty();
        assertThat(report.remarks()).isEmpty();
        assertThat(Verifier.verify(Exports.source(back), VerifyOptions.defaults())
                        .warnings())
                .noneMatch(warning -> warning.kind() == VerifyWarning.Kind.WRONG_ORDER);
    }

    @ParameterizedTest
    @MethodSource("servers")
    @Tag("server")
    void aRealServerHoldsWhatWasExported(String name) throws IOException {
        ConvertOptions options = Exports.to(name).withAllowedLosses(EnumSet.allOf(LossKind.class));
        Path file = folder.resolve("imported.rdb");
        for (Dump dump : ServerRuns.dumpsFor(name)) {
            byte[] text = Exports.export(dump.bytes(), ExportOptions.of(ExportFormat.JSONL));
            ConversionReport report = Importer.importJsonl(
                    Exports.source(text), Destination.of(file).withOverwrite(true), options);
            try (RedisServer server = RedisServer.load(name, file)) {
                ServerRuns.assertHoldsAllBut(report.losses(), dump, server);
            }
        }
    }

    @Test
    @Tag("server")
    void choosesTheEncodingsAndTheBytesOfAServer() throws IOException {
        try (RedisServer server = RedisServer.start("redis-7.0")) {
            server.call("HSET", "hash", "f", "1", "g", "x".repeat(64));
            server.call("HSET", "wide hash", "f", "x".repeat(65));
            server.call("ZADD", "zset", "2", "b", "2", "a", "-1.5", "c", "inf", "d");
            server.call("SADD", "short integers", "32767", "-32768");
            server.call("SADD", "integers", "32768", "-1");
            server.call("SADD", "long integers", "-2147483649", "5");
            server.call("SADD", "words", "007");
            server.call("RPUSH", "list", "a", "-4096", "b".repeat(300));
            server.call("XADD", "stream", "5-1", "f", "v");
            server.call("XADD", "stream", "6-0", "f", "w");
            server.call("XADD", "stream", "6-1", "g", "1", "g", "2");
            for (int i = 0; i < 513; i++) {
                server.call("SADD", "many integers", i);
                server.call("HSET", i < 512 ? "most fields" : "other", i, i);
                server.call("ZADD", i < 128 ? "most members" : "many members", i, i);
            }
            byte[] saved = Files.readAllBytes(server.save(folder.resolve("saved.rdb")));
            assertThat(storedForms(imported(Exports.jsonl(saved).getBytes(UTF_8), ConvertOptions.defaults())))
                    .hasSize(14)
                    .isEqualTo(storedForms(saved));
        }
    }

    /** Each key's encoding and, for a packed one, its expanded nodes. */
    private static Map<String, String> storedForms(byte[] snapshot) throws IOException {
        Map<String, String> forms = new TreeMap<>();
        try (RecordDecoder in = RecordDecoder.open(Exports.source(snapshot))) {
            while (in.nextKey()) {
                StringBuilder form = new StringBuilder(in.storedType().name());
                if (in.type() == ValueType.STREAM) {
                    StreamDecoder stream = in.value().stream();
                    for (StreamField field; (field = stream.next()) != StreamField.END; ) {
                        form.append(field == StreamField.NODE ? expanded(stream.node()) : "");
                    }
                } else if (in.elements() instanceof NodeDecoder nodes) {
                    while (nodes.nextNode()) {
                        form.append(expanded(nodes.node()));
                    }
                }
                forms.put(in.key().toString(), form.toString());
            }
        }
        return forms;
    }

    private static String expanded(PackedNode node) throws IOException {
        node.open();
        return node.string().toBytes().toString();
    }

    @Test
    void stringsOfSeveralPartsSurviveInEveryPlace() throws IOException {
        byte[] noise = new byte[(2 << 20) + 5];
        new Random(1).nextBytes(noise);
        byte[] text = "键".repeat(400_000).getBytes(UTF_8);
        byte[] file = RdbBuilder.redis(10)
                .key(0, text)
                .lzfStr(noise)
                .key(1, "list")
                .len(3)
                .str("a", noise, "b")
                .key(4, "hash")
                .len(1)
                .str(text, noise)
                .key(2, "set")
                .len(2)
                .str(noise, text)
                .key(7, "module")
                .len(ModuleType.of("test-type", 1).id())
                .u8(5)
                .str(noise)
                .u8(0)
                .end();
        List<String> lines = lines(file);
        assertThat(lines).hasSize(5).allMatch(line -> line.contains("{'parts':["));
        assertThat(lines(imported(Exports.jsonl(file).getBytes(UTF_8), ConvertOptions.defaults()))
                        .equals(lines))
                .isTrue();
    }

    @ParameterizedTest
    @CsvSource({"8.8, 1000, hashtable", "8.8, 3, listpackex", "valkey-9, 1000, hashtable", "keydb, 1000, hashtable"})
    void anExpiryOnTheLastFieldOfManyIsKept(String target, int count, String encoding) throws IOException {
        String fields =
                IntStream.range(1, count).mapToObj(i -> "'f" + i + "':'v',").collect(Collectors.joining());
        String expiring = "'last':{'value':'v','expires_at_ms':4102444800000}";
        byte[] file = imported(target, "{'key':'h','type':'hash','value':{" + fields + expiring + "}}");
        assertThat(lines(file).get(0)).contains(expiring, "'f2':'v'").containsOnlyOnce("expires_at_ms");
        assertThat(storedForms(file).get("h").contains("LISTPACK")).isEqualTo(encoding.equals("listpackex"));
    }
}
