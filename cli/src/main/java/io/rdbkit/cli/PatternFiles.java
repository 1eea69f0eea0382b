package io.rdbkit.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.rdbkit.cli.view.Console;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.Source;
import io.rdbkit.reader.UsageException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import org.apache.commons.io.ByteOrderMark;
import org.apache.commons.io.input.BOMInputStream;

/** Reads the patterns of {@code grep -f}, from files as editors and spreadsheets save them. */
final class PatternFiles {
    private static final int MAX_BYTES =
            (int) Math.min(1 << 30, Runtime.getRuntime().maxMemory() / 64);

    private PatternFiles() {}

    /** An empty line is no pattern, since it would match everything. */
    static List<String> read(List<String> names, Console console) throws IOException {
        List<String> patterns = new ArrayList<>();
        for (String name : names) {
            decode(name, InputOptions.plainSource(name, console))
                    .lines()
                    .map(line -> line.startsWith("\uFEFF") ? line.substring(1) : line)
                    .filter(line -> !line.isEmpty())
                    .forEach(patterns::add);
        }
        if (patterns.isEmpty()) {
            throw new UsageException(
                    "there is no pattern in " + String.join(" or ", names) + ". Put one on each line.");
        }
        patterns.stream()
                .filter(pattern -> !pattern.equals(pattern.strip()))
                .findFirst()
                .ifPresent(pattern -> console.remark("warning: as in grep, the spaces round a pattern such as "
                        + Bytes.of(pattern).quoted() + " are part of it. Remove them if they are not meant."));
        return patterns;
    }

    private static String decode(String name, Source file) throws IOException {
        try (BOMInputStream in = BOMInputStream.builder()
                .setInputStream(file.openStored())
                .setByteOrderMarks(
                        ByteOrderMark.UTF_8,
                        ByteOrderMark.UTF_16LE,
                        ByteOrderMark.UTF_16BE,
                        ByteOrderMark.UTF_32LE,
                        ByteOrderMark.UTF_32BE)
                .get()) {
            Charset charset = in.hasBOM() ? Charset.forName(in.getBOMCharsetName()) : UTF_8;
            byte[] bytes = in.readNBytes(MAX_BYTES + 1);
            if (bytes.length > MAX_BYTES) {
                throw new UsageException(
                        name + " has too many patterns for Java's heap. Split it, or give Java more memory.");
            }
            String text = charset.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
            if (text.indexOf(0) >= 0) {
                throw new CharacterCodingException();
            }
            return text;
        } catch (CharacterCodingException e) {
            throw new UsageException(
                    name + " is not text in UTF-8, or in UTF-16 with a byte order mark. Save it as UTF-8.", e);
        }
    }
}
