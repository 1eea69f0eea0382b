package io.rdbkit.reader.commands;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.util.Objects.checkIndex;

import io.rdbkit.encodings.internal.Decimal;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.buffer.SpillFile;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.time.Instant;
import java.util.Arrays;
import java.util.Optional;

/**
 * One command of a log, and where it stands. Its name is argument 0. A {@link CommandReader} lends it, with its bytes,
 * until the next advance; use {@link #copy()} to keep it.
 */
public final class Command {
    /** What {@link #timeSeconds()} returns before a log's first timestamp. */
    public static final long NO_TIME = -1;

    String name = "";
    long number;
    long timeSeconds = NO_TIME;
    int database;
    boolean isInTransaction;
    String part = "";
    String sourceName = "";
    long offset;
    long byteCount;

    byte[] array = {};
    /** Where the command starts in the array. The arguments' starts are relative to this, so that it can be moved. */
    int base;

    int count;
    private int[] starts = new int[16];
    private int[] lengths = new int[16];

    /** The arguments that are too large for memory. The start of each is the complement of its index here. */
    private long[] spillOffsets = {};

    private int spilledCount;
    final SpillFile spill = new SpillFile();

    Command() {}

    /** The name in upper case, safe in a terminal. Commands with the same name usually share one string. */
    public String name() {
        return name;
    }

    /** The place among all of the log's commands, from 1. {@code SELECT}, {@code MULTI} and {@code EXEC} count. */
    public long number() {
        return number;
    }

    /** The latest {@code #TS:} annotation before the command, in seconds since 1970, or {@link #NO_TIME}. */
    public long timeSeconds() {
        return timeSeconds;
    }

    /** The moment that {@link #timeSeconds()} stands for, if any. */
    public static Optional<Instant> instantOf(long timeSeconds) {
        return timeSeconds == NO_TIME ? Optional.empty() : Optional.of(Instant.ofEpochSecond(timeSeconds));
    }

    /** The selected database. For {@code SELECT} it is the new one, and each file of a folder starts in database 0. */
    public int database() {
        return database;
    }

    /** Whether the command is {@code MULTI}, the {@code EXEC} that matches it, or between the two. */
    public boolean isInTransaction() {
        return isInTransaction;
    }

    /** Whether the command only frames others, as {@code SELECT}, {@code MULTI} and {@code EXEC} do. */
    public boolean isBookkeeping() {
        return name.equals("SELECT") || name.equals("MULTI") || name.equals("EXEC");
    }

    /** The name of the command's file in a folder, safe in a terminal, or nothing where the log is one file. */
    public String part() {
        return part;
    }

    /** Where the command starts in its file, after any compression is taken off. */
    public long offset() {
        return offset;
    }

    /** The command's size in its file. */
    public long byteCount() {
        return byteCount;
    }

    /** The address for a message, such as {@code command 7, offset 120 of appendonly.aof.2.incr.aof}. */
    public String place() {
        return "command " + number + ", offset " + offset + (part.isEmpty() ? "" : " of " + part);
    }

    /** A fault at this command. */
    public RdbException error(RdbException.Kind kind, String expected, String found) {
        return new RdbException(kind, offset, expected, found).inSource(sourceName);
    }

    /** The number of arguments, with the name. */
    public int count() {
        return count;
    }

    /** The array that holds every argument that {@linkplain #isInMemory is in memory}. Do not change it. */
    public byte[] array() {
        return array;
    }

    /** Where an argument that {@linkplain #isInMemory is in memory} starts in {@link #array()}. */
    public int start(int index) {
        return base + starts[checkIndex(index, count)];
    }

    public int length(int index) {
        return lengths[checkIndex(index, count)];
    }

    /** Whether the argument is in {@link #array()}. A large one may wait in a temporary file instead. */
    public boolean isInMemory(int index) {
        return starts[checkIndex(index, count)] >= 0;
    }

    /** Whether there is such an argument and it is this word, in any case. Give the word in upper case. */
    public boolean is(int index, String word) {
        if (index >= count || lengths[index] != word.length() || !isInMemory(index)) {
            return false;
        }
        for (int i = 0, at = start(index); i < word.length(); i++) {
            if (CommandNames.upperCase(array[at + i]) != word.charAt(i)) {
                return false;
            }
        }
        return true;
    }

    /** Whether any argument from {@code first} on {@linkplain #is is} this word. */
    public boolean hasFrom(int first, String word) {
        for (int index = first; index < count; index++) {
            if (is(index, word)) {
                return true;
            }
        }
        return false;
    }

    /** The argument as a server reads an integer, or {@code otherwise} if it is missing or is no integer. */
    public long integerOr(int index, long otherwise) {
        return index < count && isInMemory(index) && Decimal.isCanonical(array, start(index), lengths[index])
                ? Decimal.parse(array, start(index), lengths[index])
                : otherwise;
    }

    /** Opens an argument, wherever it is. The stream need not be closed. */
    public InputStream open(int index) {
        if (isInMemory(index)) {
            return new ByteArrayInputStream(array, start(index), lengths[index]);
        }
        long from = spillOffsets[~starts[index]];
        return spill.open(from, from + lengths[index]);
    }

    /** Copies an argument into memory. */
    public Bytes bytes(int index) throws IOException {
        return isInMemory(index)
                ? Bytes.of(array, start(index), lengths[index])
                : Bytes.of(open(index).readAllBytes());
    }

    /** Copies no more than the start of an argument. */
    public Bytes head(int index, int maxByteCount) throws IOException {
        return length(index) <= maxByteCount
                ? bytes(index)
                : Bytes.of(open(index).readNBytes(maxByteCount));
    }

    /** Writes the command as it stands in a log, which is also how a client sends it. */
    public void writeTo(OutputStream out) throws IOException {
        if (spilledCount == 0) {
            out.write(array, base, (int) byteCount);
            return;
        }
        writeWithout(0, 0, out);
    }

    /** Writes the command with some of its arguments left out. */
    public void writeWithout(int first, int leftOutCount, OutputStream out) throws IOException {
        out.write(("*" + (count - leftOutCount) + "\r\n").getBytes(US_ASCII));
        for (int index = 0; index < count; index++) {
            if (index >= first && index < first + leftOutCount) {
                continue;
            }
            out.write(("$" + lengths[index] + "\r\n").getBytes(US_ASCII));
            open(index).transferTo(out);
            out.write('\r');
            out.write('\n');
        }
    }

    /** A copy that stays valid. Every argument must be in memory: see {@link CommandReader#holdLargeArguments()}. */
    public Command copy() {
        if (spilledCount > 0) {
            throw new IllegalStateException("an argument is not in memory");
        }
        Command copy = new Command();
        copy.name = name;
        copy.number = number;
        copy.timeSeconds = timeSeconds;
        copy.database = database;
        copy.isInTransaction = isInTransaction;
        copy.part = part;
        copy.sourceName = sourceName;
        copy.offset = offset;
        copy.byteCount = byteCount;
        copy.array = Arrays.copyOfRange(array, base, base + (int) byteCount);
        copy.count = count;
        copy.starts = Arrays.copyOf(starts, count);
        copy.lengths = Arrays.copyOf(lengths, count);
        return copy;
    }

    void clear() throws IOException {
        count = 0;
        if (spilledCount > 0) {
            spilledCount = 0;
            spill.close();
        }
    }

    void add(int startInCommand, int length) {
        if (count == starts.length) {
            starts = Arrays.copyOf(starts, count + count / 2);
            lengths = Arrays.copyOf(lengths, count + count / 2);
        }
        starts[count] = startInCommand;
        lengths[count++] = length;
    }

    /** Adds an argument that is about to be written to {@link #spill}. */
    void addSpilled(int length) {
        if (spilledCount == spillOffsets.length) {
            spillOffsets = Arrays.copyOf(spillOffsets, Math.max(4, 2 * spilledCount));
        }
        spillOffsets[spilledCount] = spill.size();
        add(~spilledCount++, length);
    }
}
