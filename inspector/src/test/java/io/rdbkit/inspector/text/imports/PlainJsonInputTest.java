package io.rdbkit.inspector.text.imports;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.rdbkit.converter.encode.RdbOutput;
import io.rdbkit.converter.encode.ValueEncoder;
import io.rdbkit.converter.spill.KeyedHash;
import io.rdbkit.encodings.Lzf;
import io.rdbkit.fixtures.Dumps;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.buffer.Spool;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The general parser is the judge: whatever the plain one takes, it must take too, and make the same record of. */
class PlainJsonInputTest {
    private static final List<String> PIECES = List.of(
            "\"",
            "{",
            "}",
            "[",
            "]",
            ":",
            ",",
            "-",
            "0",
            "1",
            ".",
            "e",
            "E+",
            " ",
            "\t",
            "\r",
            "\n",
            "\\",
            "\\u",
            "\\u00e9",
            "\\u0000",
            "\\ud83d",
            "\\ude00",
            "\\ud83d\\ude00",
            "\\/",
            "\\b",
            "\\x",
            "null",
            "true",
            "=",
            "",
            "\0",
            "\177",
            "\303\251",
            "\303",
            "\300\200",
            "\355\240\200",
            "\360\237\230\200",
            "\357\273\277");

    private final Chunk chunk = new Chunk();

    @Test
    void agreesWithTheGeneralParserOnEditedLines() throws IOException {
        List<String> lines = new ArrayList<>();
        try (Stream<Path> files = Files.list(Dumps.projectRoot().resolve("fixtures/jsonl"))) {
            for (Path file : files.filter(path -> path.toString().endsWith(".jsonl"))
                    .sorted()
                    .toList()) {
                lines.addAll(Files.readAllLines(file, ISO_8859_1));
            }
        }
        lines.removeIf(line -> !line.contains("\"key\":"));
        Random random = new Random(1);
        int rounds = Integer.getInteger("rdbkit.rounds", 5000);
        int takenCount = 0;
        try (ChunkParser plain = new ChunkParser(true);
                ValueEncoder encoder = new ValueEncoder(new Lzf())) {
            for (String line : lines) {
                assertThat(agrees(line, plain, encoder)).as(line).isTrue();
            }
            for (int i = 0; i < rounds; i++) {
                String line = lines.get(random.nextInt(lines.size()));
                int at = random.nextInt(line.length());
                String piece = PIECES.get(random.nextInt(PIECES.size()));
                String edited = line.substring(0, at) + piece + line.substring(at + random.nextInt(2));
                takenCount += agrees(edited, plain, encoder) ? 1 : 0;
            }
        }
        assertThat(takenCount).isBetween(rounds / 20, rounds / 2);
    }

    /** Returns whether the plain parser took the line. */
    private boolean agrees(String line, ChunkParser plain, ValueEncoder encoder) throws IOException {
        byte[] text = (line + "\n").getBytes(ISO_8859_1);
        System.arraycopy(text, 0, chunk.bytes, 0, text.length);
        chunk.length = text.length;
        if (!plain.parse(chunk)) {
            return false;
        }
        try (Spool record = new Spool();
                AnyJsonInput in = new AnyJsonInput(new UnicodeReader(new ByteArrayInputStream(text)));
                LineImport general = new LineImport(encoder, KeyedHash.withRandomKey())) {
            while (in.nextLine()) {
                general.read(in);
                general.writeKey(new RdbOutput(record, new Lzf(), true));
            }
            assertThat(Bytes.of(chunk.records.array(), 0, chunk.records.size()))
                    .as(line)
                    .isEqualTo(Bytes.of(record.array(), 0, record.size()));
            assertThat(chunk.lineCount).as(line).isEqualTo(in.cursorLine() - 1);
        }
        return true;
    }
}
