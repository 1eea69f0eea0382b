package io.rdbkit.inspector.damage.salvage;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;

import io.rdbkit.converter.ConvertOptions;
import io.rdbkit.converter.Destination;
import io.rdbkit.converter.LossKind;
import io.rdbkit.converter.Target;
import io.rdbkit.fixtures.RedisServer;
import io.rdbkit.inspector.ExportFormat;
import io.rdbkit.inspector.ExportOptions;
import io.rdbkit.inspector.Exporter;
import io.rdbkit.inspector.SalvageFinding.Kind;
import io.rdbkit.inspector.SalvageOptions;
import io.rdbkit.inspector.Verifier;
import io.rdbkit.inspector.VerifyOptions;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.RecordKind;
import io.rdbkit.reader.Source;
import io.rdbkit.reader.decode.RecordDecoder;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Salvages damaged copies of a dump, has a server load each result, and compares what it then holds with the original.
 * For the types that no server at hand has, it compares their exports.
 */
final class Judge implements AutoCloseable {
    /** The server's digest of a value leaves out the expiry's time and a stream's groups. */
    private static final String DETAILS = """
            local reply = {}
            for _, key in ipairs(redis.call('KEYS', '*')) do
              local isStream = redis.call('TYPE', key).ok == 'stream'
              reply[#reply + 1] = key
              reply[#reply + 1] = string.format('%.0f', redis.call('PEXPIRETIME', key))
                .. (isStream and redis.sha1hex(redis.call('DUMP', key)) or '')
            end
            return reply
            """;

    private static final Pattern KEY_LINE = Pattern.compile("\\{\"db\":(\\d+),\"key\":(?:\"|\\{)([^}]*?)\"[,}]");

    private record Key(int database, String name) {}

    record Extent(Key key, int start, int end) {}

    long untouchedCount;
    long exactCount;

    /** Names that the original does not have. */
    final List<String> invented = new ArrayList<>();

    /** Keys that came back otherwise than they were, with nothing in the report to say that they might. */
    final List<String> wrongInSilence = new ArrayList<>();

    /** The lowest share of the untouched keys that any one salvage gave back. */
    double worstShare = 1;

    private final RedisServer server;
    private final SalvageOptions options;
    private final byte[] sound;
    private final List<Extent> extents = new ArrayList<>();
    private final Map<Key, String> original;
    private final Set<String> names = new HashSet<>();

    /** The server's name may be null. */
    Judge(byte[] sound, String serverName) throws IOException {
        this.sound = sound;
        // A flipped bit can make a database's number as high as 63, and nothing shows that it did.
        server = serverName == null ? null : RedisServer.start(serverName, "databases 64");
        ConvertOptions conversion = ConvertOptions.defaults().withThreads(1);
        options = SalvageOptions.defaults()
                .withConversion(
                        server == null
                                ? conversion.withAllowedLosses(List.of(LossKind.values()))
                                : conversion.withTarget(Target.parse(serverName)));
        if (server == null) {
            // The copies are converted on the way, which may drop what only their writer has.
            try (Salvaged converted = Salvaged.of(sound, options)) {
                original = load(converted.output());
            }
        } else {
            original = load(sound);
        }
        try (RecordDecoder file = RecordDecoder.open(Source.of(new ByteArrayInputStream(sound), "sound"))) {
            while (file.next()) {
                if (file.kind() == RecordKind.KEY) {
                    Key key = new Key(file.database(), latin1(file.key().toBytes()));
                    file.value().skip();
                    extents.add(new Extent(
                            key, (int) file.offset(), (int) file.input().offset()));
                    names.add(key.name);
                }
            }
        }
    }

    Extent extent(String name) {
        return extents.stream()
                .filter(extent -> extent.key.name.equals(name))
                .findFirst()
                .orElseThrow();
    }

    private String setting(String name) {
        return requireNonNull(server.jedis().configGet(name).get(name));
    }

    void salvage(byte[] damaged, String description) throws IOException {
        Set<String> doubted = new HashSet<>();
        Map<Key, String> rescued;
        try (Salvaged result = Salvaged.of(damaged, options)) {
            for (Kind kind : List.of(Kind.SUSPECT_VALUE, Kind.SUSPECT_EXPIRY, Kind.GUESSED_DATABASE)) {
                result.report()
                        .forEach(
                                kind,
                                Long.MAX_VALUE,
                                finding -> doubted.add(latin1(finding.name().orElseThrow())));
            }
            Verifier.verify(
                    Source.of(new ByteArrayInputStream(result.output()), description),
                    VerifyOptions.defaults().withThreads(1));
            rescued = load(result.output());
        }
        long untouchedBefore = untouchedCount;
        long exactBefore = exactCount;
        for (Extent extent : extents) {
            if (extent.end <= damaged.length
                    && Arrays.equals(damaged, extent.start, extent.end, sound, extent.start, extent.end)) {
                untouchedCount++;
                exactCount += Objects.equals(original.get(extent.key), rescued.get(extent.key)) ? 1 : 0;
            }
        }
        if (untouchedCount > untouchedBefore) {
            double share = (double) (exactCount - exactBefore) / (untouchedCount - untouchedBefore);
            worstShare = Math.min(worstShare, share);
        }
        rescued.forEach((key, digest) -> {
            if (!names.contains(key.name)) {
                invented.add(description + ": "
                        + Bytes.of(key.name.getBytes(ISO_8859_1)).abbreviate(40));
            } else if (!digest.equals(original.get(key)) && !doubted.contains(key.name)) {
                wrongInSilence.add(description + ": " + Bytes.of(key.name.getBytes(ISO_8859_1)));
            }
        });
    }

    private Map<Key, String> load(byte[] snapshot) throws IOException {
        return server == null ? export(snapshot) : loadInServer(snapshot);
    }

    private static Map<Key, String> export(byte[] snapshot) throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        Exporter.export(
                Source.of(new ByteArrayInputStream(snapshot), "snapshot"),
                Destination.of(out, "lines"),
                ExportOptions.of(ExportFormat.JSONL));
        Map<Key, String> lines = new HashMap<>();
        out.toString(ISO_8859_1).lines().forEach(line -> {
            Matcher key = KEY_LINE.matcher(line);
            if (key.lookingAt()) {
                lines.put(new Key(Integer.parseInt(key.group(1)), key.group(2)), line);
            }
        });
        return lines;
    }

    private Map<Key, String> loadInServer(byte[] snapshot) throws IOException {
        Files.write(Path.of(setting("dir"), setting("dbfilename")), snapshot);
        server.call("DEBUG", "RELOAD", "NOSAVE");
        Map<Key, String> digests = new HashMap<>();
        for (Matcher used = Pattern.compile("db(\\d+):").matcher(server.text("INFO", "keyspace")); used.find(); ) {
            int database = Integer.parseInt(used.group(1));
            server.call("SELECT", database);
            List<?> details = (List<?>) requireNonNull(server.call("EVAL", DETAILS, 0));
            List<Object> arguments = new ArrayList<>(List.of("DIGEST-VALUE"));
            for (int i = 0; i < details.size(); i += 2) {
                arguments.add(details.get(i));
            }
            List<?> values = (List<?>) requireNonNull(server.call("DEBUG", arguments.toArray()));
            for (int i = 0; i < values.size(); i++) {
                digests.put(
                        new Key(database, text(details.get(2 * i))),
                        text(values.get(i)) + text(details.get(2 * i + 1)));
            }
        }
        return digests;
    }

    private static String text(Object reply) {
        return reply instanceof byte[] bytes ? new String(bytes, ISO_8859_1) : reply.toString();
    }

    private static String latin1(Bytes bytes) {
        return new String(bytes.toByteArray(), ISO_8859_1);
    }

    double exactShare() {
        return (double) exactCount / untouchedCount;
    }

    @Override
    public String toString() {
        return String.format(
                Locale.ROOT,
                "%,d keys in %,d bytes: %,d of %,d untouched keys exact (%.3f%%, at worst %.1f%%), %d invented, %d wrong in silence",
                extents.size(),
                sound.length,
                exactCount,
                untouchedCount,
                100 * exactShare(),
                100 * worstShare,
                invented.size(),
                wrongInSilence.size());
    }

    @Override
    public void close() {
        if (server != null) {
            server.close();
        }
    }
}
