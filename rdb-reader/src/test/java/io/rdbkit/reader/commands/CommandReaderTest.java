package io.rdbkit.reader.commands;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.rdbkit.fixtures.Latin1;
import io.rdbkit.fixtures.Logs;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.Source;
import io.rdbkit.reader.decode.RecordDecoder;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CommandReaderTest {
    private static final String FIRST = Logs.of("#TS:100", "SELECT 3", "set k v", "MULTI", "INCR n", "EXEC");
    private static final String SECOND = Logs.of("DEL k", "#note", "#TS:101", "PING");

    @TempDir
    Path folder;

    private static Source pipe(String log, int maxRead) {
        return Source.of(
                new ByteArrayInputStream(Latin1.bytes(log)) {
                    @Override
                    public synchronized int read(byte[] target, int offset, int length) {
                        return super.read(target, offset, Math.min(length, maxRead));
                    }
                },
                "pipe");
    }

    private static Source pipe(String log) {
        return pipe(log, Integer.MAX_VALUE);
    }

    private static List<String> read(Source source) throws IOException {
        List<String> lines = new ArrayList<>();
        try (RecordDecoder file = RecordDecoder.openLog(source)) {
            CommandReader reader = file.commands();
            for (Command c = reader.command(); reader.next(); ) {
                lines.add(c.place() + ": " + c.name() + "/" + c.count() + " db " + c.database() + " at "
                        + c.timeSeconds() + (c.isInTransaction() ? " queued" : ""));
            }
            reader.cut().ifPresent(cut -> lines.add("cut at " + cut.offset() + " from " + cut.firstNumber()));
        }
        return lines;
    }

    @Test
    void eachFileOfAFolderHasItsOwnOffsetsAndStartsInDatabaseZero() throws IOException {
        assertThat(read(Source.of(Logs.folder(folder, Logs.base(), FIRST, "", SECOND))))
                .containsExactly(
                        "command 1, offset 9 of appendonly.aof.1.incr.aof: SELECT/2 db 3 at 100",
                        "command 2, offset 32 of appendonly.aof.1.incr.aof: SET/3 db 3 at 100",
                        "command 3, offset 59 of appendonly.aof.1.incr.aof: MULTI/1 db 3 at 100 queued",
                        "command 4, offset 74 of appendonly.aof.1.incr.aof: INCR/2 db 3 at 100 queued",
                        "command 5, offset 95 of appendonly.aof.1.incr.aof: EXEC/1 db 3 at 100 queued",
                        "command 6, offset 0 of appendonly.aof.3.incr.aof: DEL/2 db 0 at 100",
                        "command 7, offset 36 of appendonly.aof.3.incr.aof: PING/1 db 0 at 101");
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void anArchiveGivesWhatItsFolderDoesInWhateverOrderItHoldsTheFiles(boolean hasSnapshot) throws IOException {
        Logs.folder(folder, hasSnapshot ? Logs.base() : Logs.of("SET base 1"), FIRST, "", SECOND);
        List<String> expected = read(Source.of(folder));
        List<Path> files;
        try (Stream<Path> listed = Files.list(folder)) {
            files = new ArrayList<>(listed.sorted().toList());
        }
        for (int seed = 0; seed < 10; seed++) {
            Collections.shuffle(files, new Random(seed));
            assertThat(read(pipe(zip(files)))).isEqualTo(expected);
        }
        files.remove(folder.resolve("appendonly.aof.2.incr.aof"));
        assertThatThrownBy(() -> read(pipe(zip(files)))).hasMessageContaining("2.incr.aof\", which the manifest lists");
    }

    private static String zip(List<Path> files) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
            for (Path file : files) {
                zip.putNextEntry(new ZipEntry("data/appendonlydir/" + file.getFileName()));
                Files.copy(file, zip);
            }
        }
        return Latin1.text(bytes.toByteArray());
    }

    @Test
    void aLogCutAtAnyByteKeepsItsWholeCommandsAndTransactions() throws IOException {
        List<String> whole = read(pipe(FIRST));
        for (int length = 10; length < FIRST.length(); length++) {
            List<String> lines = read(pipe(FIRST.substring(0, length), 1));
            String cut = length < 32 ? "9 from 1" : length < 59 ? "32 from 2" : "59 from 3";
            if (length != 32 && length != 59) {
                assertThat(lines.remove(lines.size() - 1)).isEqualTo("cut at " + cut);
            }
            assertThat(lines).isEqualTo(whole.subList(0, lines.size()));
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {40, 74})
    void onlyTheLastFileMayBeCut(int length) throws IOException {
        Source source = Source.of(Logs.folder(folder, Logs.base(), FIRST.substring(0, length), ""));
        RdbException fault = catchThrowableOfType(RdbException.class, () -> read(source));
        assertThat(fault.kind()).isEqualTo(RdbException.Kind.TRUNCATED);
        assertThat(fault.source().orElseThrow()).endsWith("appendonly.aof.1.incr.aof");
        assertThat(fault.offset()).hasValue(length == 40 ? 32 : 59);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "*2147483647\r\n",
                "*99999999999999999999\r\n",
                "*1\r\n$2147483647\r\n",
                "*1\r\n$600000000\r\nabc",
                "*1\r\n$-1\r\n",
                "*0\r\n",
                "*01\r\n$1\r\nx\r\n",
                "*1\n$1\nx\n",
                "*1\r\n$1\r\nxy\r\n",
                "\0\0\0\0",
                "#TS:\0\0\0\0\r\n"
            })
    void refusesWhatNoServerWrites(String bad) {
        RdbException fault = catchThrowableOfType(RdbException.class, () -> read(pipe(SECOND + bad)));
        assertThat(fault.offset().orElseThrow()).isBetween((long) SECOND.length(), (long) (SECOND + bad).length());
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void largeArgumentsComeBackWhole(boolean isHeld) throws IOException {
        Random random = new Random(1);
        List<Object> arguments = new ArrayList<>(List.of("RPUSH", "list"));
        for (int length : new int[] {0, 70_000, 1 << 20, 3, 3_000_000, 5000, 1}) {
            byte[] value = new byte[length];
            random.nextBytes(value);
            arguments.add(value);
        }
        String log = Logs.command(arguments.toArray()).repeat(2) + Logs.of("DEL list");
        ByteArrayOutputStream copy = new ByteArrayOutputStream();
        try (RecordDecoder file = RecordDecoder.openLog(pipe(log, 50_001))) {
            CommandReader reader = file.commands();
            if (isHeld) {
                reader.holdLargeArguments();
            }
            for (Command command = reader.command(); reader.next(); command.writeTo(copy)) {
                assertThat(command.offset()).isEqualTo(copy.size());
                assertThat(command.count() == 2 || command.isInMemory(6) == isHeld)
                        .isTrue();
            }
        }
        assertThat(Latin1.text(copy.toByteArray()).equals(log)).isTrue();
        try (RecordDecoder file = RecordDecoder.openLog(pipe(log))) {
            assertThat(file.readTrailer(OutputStream.nullOutputStream()).commandCount())
                    .isEqualTo(3);
        }
    }

    @Test
    void allocatesNothingForEachCommand() throws IOException {
        com.sun.management.ThreadMXBean threads = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
        try (RecordDecoder file = RecordDecoder.openLog(pipe((FIRST + SECOND).repeat(20_000)))) {
            CommandReader reader = file.commands();
            long before = threads.getCurrentThreadAllocatedBytes();
            while (reader.next()) {
                // Only the reading is measured.
            }
            assertThat(threads.getCurrentThreadAllocatedBytes() - before)
                    .isLessThan(reader.command().number());
        }
    }

    @Test
    void zerosAfterALogsSnapshotAreDamageAndNotPadding() throws IOException {
        String zeros = "\0".repeat(300);
        for (Source source : List.of(pipe(Logs.base() + zeros), Source.of(Logs.folder(folder, Logs.base(), zeros)))) {
            try (RecordDecoder file = RecordDecoder.open(source)) {
                assertThatThrownBy(() -> {
                            while (file.next()) {
                                // The fault comes after the last record.
                            }
                        })
                        .hasMessageContaining("found zeros");
            }
        }
    }
}
