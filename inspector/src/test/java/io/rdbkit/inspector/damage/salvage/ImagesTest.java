package io.rdbkit.inspector.damage.salvage;

import static io.rdbkit.inspector.damage.salvage.SalvagerTest.database;
import static io.rdbkit.inspector.damage.salvage.SalvagerTest.keys;
import static io.rdbkit.inspector.damage.salvage.SalvagerTest.noise;
import static io.rdbkit.inspector.damage.salvage.SalvagerTest.pages;
import static io.rdbkit.inspector.damage.salvage.SalvagerTest.zeroed;
import static org.assertj.core.api.Assertions.assertThat;

import io.rdbkit.converter.DestinationFolder;
import io.rdbkit.fixtures.Dumps;
import io.rdbkit.fixtures.RdbBuilder;
import io.rdbkit.inspector.FoundSnapshot;
import io.rdbkit.inspector.SalvageFinding;
import io.rdbkit.inspector.SalvageOptions;
import io.rdbkit.inspector.Salvager;
import io.rdbkit.inspector.Verifier;
import io.rdbkit.inspector.VerifyOptions;
import io.rdbkit.reader.Source;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ImagesTest {
    @TempDir
    Path folder;

    private final RdbBuilder image = new RdbBuilder();
    private final List<String> expected = new ArrayList<>();

    private static byte[] dump(String prefix, int keyCount) {
        return pages(database(keyCount), prefix, 100, 100 + keyCount).end();
    }

    private static byte[] gzip(byte[] bytes) throws IOException {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(packed)) {
            out.write(bytes);
        }
        return packed.toByteArray();
    }

    private void add(byte[] bytes, String state, int keyCount) {
        expected.add(image.size() + " " + state + " " + keyCount);
        image.raw(bytes);
    }

    private Source source() throws IOException {
        return Source.of(Files.write(folder.resolve("disk.img"), image.bytes()));
    }

    private List<FoundSnapshot> assertListed() throws IOException {
        List<FoundSnapshot> found = new ArrayList<>();
        Salvager.list(source(), SalvageOptions.defaults(), found::add);
        assertThat(found)
                .map(snapshot -> snapshot.offset() + " " + snapshot.state() + " " + snapshot.keyCount())
                .isEqualTo(expected);
        return found;
    }

    @Test
    void listsAndWritesPiecesOfEveryState() throws IOException {
        image.raw(noise(3000)).raw("REDIS0009 is a magic").raw(new byte[700]);
        add(pages(new RdbBuilder(), "lost:", 100, 150).endWithWrongChecksum(), "HEADLESS", 50);
        image.raw(noise(999));
        add(pages(database(90), "cut:", 100, 140).key(0, "cut:140").len(900).bytes(), "CUT", 40);
        add(dump("whole:", 30), "WHOLE", 30);
        add(gzip(dump("packed:", 20)), "GZIPPED", 20);
        add(gzip(dump("packed:", 21)), "GZIPPED", 21);
        image.raw(gzip(noise(500))).raw(noise(300_000));
        RdbBuilder holed = pages(database(60), "holed:", 100, 130).raw(new byte[512]);
        add(Salvaged.beyondRepair(pages(holed, "holed:", 140, 160)), "DAMAGED", 50);
        image.raw(noise(77));
        List<FoundSnapshot> found = assertListed();

        Path out = folder.resolve("found");
        List<String> names = new ArrayList<>();
        Salvager.salvageAll(
                source(),
                DestinationFolder.of(out),
                SalvageOptions.defaults(),
                all -> all.forEach(one -> names.add(one.fileName())));
        assertThat(names)
                .isEqualTo(found.stream().map(one -> one.offset() + ".rdb").toList());
        for (FoundSnapshot snapshot : found) {
            assertThat(Verifier.verify(out.resolve(snapshot.offset() + ".rdb"), VerifyOptions.defaults())
                            .keyCount())
                    .isEqualTo(snapshot.keyCount());
            try (Salvaged chosen =
                    Salvaged.of(image.bytes(), SalvageOptions.defaults().withOffset(snapshot.offset()))) {
                assertThat(chosen.keys()).hasSize((int) snapshot.keyCount());
            }
        }
    }

    @Test
    void aSalvageMentionsAllOthersBeforeAndAfter() throws IOException {
        add(pages(new RdbBuilder(), "lost:", 100, 110).bytes(), "HEADLESS", 10);
        image.raw(new byte[600]);
        for (int i = 1; i <= 30; i++) {
            add(dump("page:", i), "WHOLE", i);
        }
        assertListed();
        try (Salvaged first = Salvaged.of(image.bytes())) {
            assertThat(first.keys()).hasSize(1);
            assertThat(first.findings(SalvageFinding.Kind.OTHER_SNAPSHOT)).hasSize(30);
        }
    }

    @Test
    void findsTheSnapshotAfterACutWhereverThatIs() throws IOException {
        byte[] first = Dumps.named("redis-7.0/basic").bytes();
        for (int length = 100; length < first.length - 9; length += 997) {
            byte[] bytes = new RdbBuilder()
                    .raw(Arrays.copyOf(first, length))
                    .raw(dump("next:", 400))
                    .bytes();
            try (Salvaged result = Salvaged.of(bytes)) {
                assertThat(result.keys()).noneMatch(key -> key.contains("next:"));
                assertThat(result.report().laterHeaderOffsets()).containsExactly((long) length);
            }
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void doesNotListASnapshotThatIsAValue(boolean isDamaged) throws IOException {
        RdbBuilder file = pages(database(102), "page:", 100, 150);
        file.key(0, "backup").str(dump("inner:", 30)).key(4, "backups").len(1).str("monday", dump("inner:", 31));
        byte[] bytes = pages(file, "page:", 150, 200).end();
        // The hole covers the second to the fourth key exactly.
        add(
                isDamaged ? zeroed(bytes, 15 + 38, 15 + 4 * 38) : bytes,
                isDamaged ? "DAMAGED" : "WHOLE",
                isDamaged ? 99 : 102);
        assertListed();
    }

    @Test
    void findsNothingInProgramsAndText() throws IOException {
        for (Class<?> type :
                List.of(String.class, Character.class, Files.class, ConcurrentHashMap.class, Pattern.class)) {
            try (InputStream in = type.getResourceAsStream(type.getSimpleName() + ".class")) {
                image.raw(in.readAllBytes());
            }
        }
        image.raw(Files.readAllBytes(Dumps.projectRoot().resolve("pom.xml")));
        assertListed();
    }

    @Test
    void searchesAnImageThatStartsWithAGzippedSnapshot() throws IOException {
        add(gzip(dump("packed:", 20)), "GZIPPED", 20);
        image.raw(noise(100));
        add(dump("page:", 5), "WHOLE", 5);
        assertListed();
    }

    @Test
    void takesTheOnlySnapshotThoughItIsGzipped() throws IOException {
        image.raw(noise(5000)).raw(gzip(dump("packed:", 20))).raw(noise(100));
        try (Salvaged result = Salvaged.of(image.bytes())) {
            assertThat(result.keys()).isEqualTo(keys("0/packed:", 100, 120));
        }
    }
}
