package io.rdbkit.inspector.damage.salvage;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;

import io.rdbkit.fixtures.RedisServer;
import io.rdbkit.inspector.SalvageFinding.Kind;
import io.rdbkit.inspector.Verifier;
import io.rdbkit.inspector.VerifyOptions;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.RecordKind;
import io.rdbkit.reader.Source;
import io.rdbkit.reader.decode.RecordDecoder;
import java.io.ByteArrayInputStream;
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
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Salvages damaged copies of a dump, has Redis 7.0 load each result, and compares what it then holds with the original. */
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

    private record Key(int database, String name) {}

    private record Extent(Key key, int start, int end) {}

    long untouchedCount;
    long exactCount;

    /** Names that the original does not have. */
    final List<String> invented = new ArrayList<>();

    /** Untouched keys that came back otherwise than they were, with nothing in the report to say that they might. */
    final List<String> wrongInSilence = new ArrayList<>();

    /** A flipped bit can make a database's number as high as 63, and nothing shows that it did. */
    private final RedisServer server = RedisServer.start("redis-7.0", "databases 64");

    private final Path serverFile;
    private final byte[] sound;
    private final List<Extent> extents = new ArrayList<>();
    private final Map<Key, String> original;
    private final Set<String> names = new HashSet<>();

    Judge(byte[] sound) throws IOException {
        this.sound = sound;
        serverFile = Path.of(setting("dir"), setting("dbfilename"));
        original = load(sound);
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

    private String setting(String name) {
        return requireNonNull(server.jedis().configGet(name).get(name));
    }

    void salvage(byte[] damaged, String description) throws IOException {
        Set<String> doubted = new HashSet<>();
        Map<Key, String> rescued;
        try (Salvaged result = Salvaged.of(damaged)) {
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
        Set<String> untouched = new HashSet<>();
        for (Extent extent : extents) {
            if (extent.end <= damaged.length
                    && Arrays.equals(damaged, extent.start, extent.end, sound, extent.start, extent.end)) {
                untouched.add(extent.key.name);
                untouchedCount++;
                exactCount += requireNonNull(original.get(extent.key)).equals(rescued.get(extent.key)) ? 1 : 0;
            }
        }
        rescued.forEach((key, digest) -> {
            if (!names.contains(key.name)) {
                invented.add(description + ": "
                        + Bytes.of(key.name.getBytes(ISO_8859_1)).abbreviate(40));
            } else if (untouched.contains(key.name)
                    && !digest.equals(original.get(key))
                    && !doubted.contains(key.name)) {
                wrongInSilence.add(description + ": " + Bytes.of(key.name.getBytes(ISO_8859_1)));
            }
        });
    }

    private Map<Key, String> load(byte[] snapshot) throws IOException {
        Files.write(serverFile, snapshot);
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
                "%,d keys in %,d bytes: %,d of %,d untouched keys exact (%.3f%%), %d invented, %d wrong in silence",
                extents.size(),
                sound.length,
                exactCount,
                untouchedCount,
                100 * exactShare(),
                invented.size(),
                wrongInSilence.size());
    }

    @Override
    public void close() {
        server.close();
    }
}
