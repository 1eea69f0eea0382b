package io.rdbkit.cli;

import static io.rdbkit.cli.Shop.DAY;
import static io.rdbkit.cli.Shop.MONDAY;
import static io.rdbkit.cli.Shop.YEAR_2037_MILLIS;

import io.rdbkit.fixtures.Dumps;
import io.rdbkit.fixtures.Latin1;
import io.rdbkit.fixtures.Logs;
import io.rdbkit.fixtures.RdbBuilder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveOutputStream;

/** The files that the manual's examples start from. Each is made once, and copied for the pages that name it. */
final class ManualFiles {
    /** Where a page means another file by a name. An empty one is the page's own output. */
    private static final Map<String, Map<String, String>> MEANINGS = Map.of(
            "rollback.md", Map.of("dump.rdb", "redis-7.4.rdb", "appendonlydir", "calm-log"),
            "migrating.md", Map.of("dump.rdb", "redis-7.4.rdb"),
            "rescue.md", Map.of("dump.rdb", "one-bit.rdb", "appendonlydir", "damaged-log"),
            "undo.md", Map.of("dump.rdb", ""),
            "replay.md", Map.of("dump.rdb", ""),
            "live.md", Map.of("backup.rdb", ""));

    private interface Recipe {
        void make(Path file) throws IOException;
    }

    private final Path store;
    private final Map<String, Recipe> recipes = new HashMap<>();

    ManualFiles(Path store) {
        this.store = store;
        snapshots();
        damagedFiles();
        logs();
        for (String name : new String[] {"a.rdb", "b.rdb", "backup.rdb", "older.rdb", "last-night.rdb"}) {
            recipes.put(name, file -> Files.copy(get("dump.rdb"), file));
        }
        recipes.put(
                "backups",
                file -> Files.copy(get("dump.rdb"), Files.createDirectory(file).resolve("dump.rdb")));
        recipes.put(
                "nodes",
                file -> Run.of("split", get("dump.rdb"), file, "--shards", 3).exits(0));
        recipes.put(
                "dump.rdb.gz", file -> Run.of("convert", get("dump.rdb"), file).exits(0));
        recipes.put("backup.tar.gz", this::archive);
        recipes.put("redis.conf", file -> Files.writeString(file, "zset-max-listpack-entries 256\n"));
    }

    private void snapshots() {
        snapshot("dump.rdb", "6.2", () -> Shop.of("6.2.14", MONDAY));
        snapshot("redis-7.0.rdb", "7.0", () -> Shop.of("7.0.15", MONDAY));
        snapshot("monday.rdb", "7.0", () -> Shop.of("7.0.15", MONDAY));
        snapshot(
                "tuesday.rdb",
                "7.0",
                () -> new Shop("7.0.15", MONDAY + DAY, 1, 289, YEAR_2037_MILLIS)
                        .key("user:1", "hash", "{'name':'Ada','email':'ada@example.com','credit':'9000'}")
                        .key("coupon:free", "string", "'issued to ada@example.com'"));
        snapshot(
                "redis-7.4.rdb",
                "7.4",
                () -> Shop.of("7.4.1", MONDAY)
                        .key(
                                "login-codes",
                                "hash",
                                "{'user:1':{'value':'493027','expires_at_ms':" + YEAR_2037_MILLIS + "}}"));
        snapshot("yesterday.rdb", "7.0", () -> new Shop("7.0.15", MONDAY, 10, 2900, YEAR_2037_MILLIS));
        snapshot("today.rdb", "7.0", () -> new Shop("7.0.15", MONDAY + DAY, 10, 12_900, YEAR_2037_MILLIS));
        snapshot("last-year.rdb.gz", "6.2", () -> new Shop("6.2.14", MONDAY, 1, 290, (MONDAY + DAY) * 1000));
        recipes.put(
                "modules.rdb",
                file -> Files.copy(Dumps.named("redis-8.8/vector-set").path(), file));
    }

    private void snapshot(String name, String target, Supplier<Shop> shop) {
        recipes.put(
                name,
                file -> Run.withInput(
                                shop.get().jsonLines(), "import", "-", file, "--to", target, "--on-duplicate", "last")
                        .exits(0));
    }

    private void damagedFiles() {
        recipes.put("one-bit.rdb", file -> {
            byte[] bytes = Files.readAllBytes(get("monday.rdb"));
            bytes[Latin1.text(bytes).indexOf("ada@")] ^= 2;
            Files.write(file, bytes);
        });
        recipes.put("crashed.rdb", file -> {
            // A server writes a size hint after the database's number, and an import does not.
            String hint = Latin1.text(new RdbBuilder().resizeDb(1000, 290).bytes());
            byte[] bytes = Latin1.bytes(text("monday.rdb").replaceFirst("\u00fe\0", "$0" + hint));
            Arrays.fill(bytes, 8192, 12288, (byte) 0);
            Files.write(file, Arrays.copyOf(bytes, bytes.length - 3000));
        });
        recipes.put("disk.img", file -> {
            byte[] image = new byte[1 << 20];
            byte[] whole = Files.readAllBytes(get("monday.rdb"));
            System.arraycopy(whole, 0, image, 65_536, whole.length);
            System.arraycopy(Files.readAllBytes(get("tuesday.rdb")), 0, image, 524_288, 65_536);
            Files.write(file, image);
        });
    }

    private void logs() {
        recipes.put("appendonlydir", file -> Logs.folder(file, text("redis-7.0.rdb"), Shop.log("FLUSHALL")));
        recipes.put("logs", file -> Logs.folder(file.resolve("appendonlydir"), text("redis-7.0.rdb"), Shop.log()));
        recipes.put("calm-log", file -> Logs.folder(file, text("redis-7.4.rdb"), Shop.log()));
        recipes.put(
                "damaged-log",
                file -> Logs.folder(
                        file,
                        text("redis-7.0.rdb"),
                        new StringBuilder(Shop.log())
                                .replace(1024, 1536, "\0".repeat(512))
                                .toString()));
    }

    private String text(String name) throws IOException {
        return Latin1.text(Files.readAllBytes(get(name)));
    }

    private void archive(Path file) throws IOException {
        try (TarArchiveOutputStream tar =
                new TarArchiveOutputStream(new GZIPOutputStream(Files.newOutputStream(file)))) {
            tar.putArchiveEntry(new TarArchiveEntry(get("dump.rdb"), "shard-2/dump.rdb"));
            Files.copy(get("dump.rdb"), tar);
            tar.closeArchiveEntry();
        }
    }

    Path get(String name) throws IOException {
        Path file = store.resolve(name);
        if (!Files.exists(file)) {
            recipes.get(name).make(file);
        }
        return file;
    }

    /** Puts into the folder every file that the page names. */
    void supply(ManualPage page, Path folder) throws IOException {
        String code = page.examples().stream().map(ManualPage.Example::code).collect(Collectors.joining("\n"));
        for (String dump : Pattern.compile("fixtures/dumps/\\S+")
                .matcher(code)
                .results()
                .map(MatchResult::group)
                .distinct()
                .toList()) {
            Files.createDirectories(folder.resolve(dump).getParent());
            Files.copy(Dumps.projectRoot().resolve(dump), folder.resolve(dump));
        }
        for (String name : recipes.keySet()) {
            String meant = MEANINGS.getOrDefault(page.fileName(), Map.of()).getOrDefault(name, name);
            Pattern mention = Pattern.compile("[ \"]" + Pattern.quote(name) + "(?![\\w.])");
            if (!meant.isEmpty() && mention.matcher(code).find()) {
                Path original = get(meant);
                try (Stream<Path> tree = Files.walk(original)) {
                    for (Path path : tree.toList()) {
                        Files.copy(path, folder.resolve(name).resolve(original.relativize(path)));
                    }
                }
            }
        }
    }
}
