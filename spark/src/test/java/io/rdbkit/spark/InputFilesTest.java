package io.rdbkit.spark;

import static io.rdbkit.spark.LocalSpark.lines;
import static io.rdbkit.spark.LocalSpark.rdb;
import static io.rdbkit.spark.LocalSpark.strings;
import static io.rdbkit.spark.LocalSpark.write;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.rdbkit.converter.Compression;
import io.rdbkit.converter.ConvertOptions;
import io.rdbkit.converter.Converter;
import io.rdbkit.converter.Destination;
import io.rdbkit.reader.Source;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.spark.sql.DataFrameReader;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class InputFilesTest {
    @TempDir
    Path folder;

    private static List<String> keys(DataFrameReader reader, String... paths) {
        return lines(reader.load(paths).select("key"));
    }

    @Test
    void foldersAndGlobsGiveEachVisibleFileOnce() throws IOException {
        for (String name : List.of(
                "a.rdb",
                "day=1/b.rdb",
                "day=1/deep/c.bak",
                "_SUCCESS",
                ".d.rdb",
                "_temporary/e.rdb",
                "f.rdb._COPYING_")) {
            write(folder.resolve(name), strings(name));
        }
        assertThat(keys(rdb(), folder.toString(), folder + "/*"))
                .containsExactlyInAnyOrder("a.rdb", "day=1/b.rdb", "day=1/deep/c.bak");
        assertThat(keys(rdb(), folder + "/day={1,2}/*.rdb", folder + "/.d.rdb"))
                .containsExactlyInAnyOrder("day=1/b.rdb", ".d.rdb");
        assertThat(keys(rdb(), folder + "/{day=1/deep,a.rdb}", folder + "/*/b.rdb"))
                .containsExactlyInAnyOrder("a.rdb", "day=1/b.rdb", "day=1/deep/c.bak");
        assertThatThrownBy(() -> rdb().load(folder + "/absent")).hasMessageContaining("absent: no file found");
        assertThat(keys(rdb().option("pathGlobFilter", "*.bak"), folder.toString()))
                .containsExactly("day=1/deep/c.bak");
        assertThatThrownBy(() -> rdb().load(folder + "/*.rbd")).hasMessageContaining("*.rbd: no file found");
    }

    @ParameterizedTest
    @ValueSource(strings = {"with space.rdb", "100%25.rdb", "shard[1].rdb", "dump-10:30:00.rdb", "a,b#c.rdb"})
    void awkwardNamesAreReadAsTheyStand(String name) throws IOException {
        String file = write(folder.resolve(name), strings("a"));
        assertThat(lines(rdb().load(file, folder.toString()).select("file"))).containsExactly("file:" + file);
    }

    @Test
    void aGlobWorksAmongNamesWithColons() throws IOException {
        write(folder.resolve("10:30/dump-10:30.rdb"), strings("a"));
        write(folder.resolve("10:30/notes.txt"), strings("b"));
        assertThat(keys(rdb(), folder + "/*/*.rdb")).containsExactly("a");
    }

    @Test
    void aStaleChecksumFileDoesNotCondemnASoundSnapshot() throws IOException {
        org.apache.hadoop.fs.Path file = new org.apache.hadoop.fs.Path(folder + "/dump.rdb");
        try (OutputStream out = FileSystem.getLocal(new Configuration()).create(file)) {
            out.write(strings("old"));
        }
        assertThat(folder.resolve(".dump.rdb.crc")).exists();
        assertThat(keys(rdb(), write(folder.resolve("dump.rdb"), strings("new"))))
                .containsExactly("new");
    }

    @Test
    void everyCompressionIsRecognisedByContent() throws IOException {
        for (Compression compression : Compression.values()) {
            Converter.convert(
                    Source.of(new ByteArrayInputStream(strings(compression.label())), "plain"),
                    Destination.of(folder.resolve(compression.label() + ".rdb")).withCompression(compression),
                    ConvertOptions.defaults());
        }
        assertThat(keys(rdb(), folder.toString()))
                .containsExactlyInAnyOrder("none", "gzip", "zstd", "lz4", "xz", "bzip2");
    }

    @Test
    void anArchivesMemberCanBeChosen() throws IOException {
        try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(folder.resolve("two.zip")))) {
            for (String name : List.of("a.rdb", "b.rdb")) {
                zip.putNextEntry(new ZipEntry(name));
                zip.write(strings(name));
            }
        }
        assertThat(keys(rdb().option("member", "b.rdb"), folder.toString())).containsExactly("b.rdb");
    }
}
