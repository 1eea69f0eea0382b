package io.rdbkit.replay.run;

import io.rdbkit.converter.Target;
import io.rdbkit.converter.encode.RdbOutput;
import io.rdbkit.reader.KeyHeader;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.commands.Command;
import io.rdbkit.reader.commands.CommandChains;
import io.rdbkit.reader.decode.RecordDecoder;
import io.rdbkit.replay.commands.Clock;
import io.rdbkit.replay.commands.Handlers;
import io.rdbkit.replay.commands.TouchedKeys;
import io.rdbkit.replay.keyspace.CommandError;
import io.rdbkit.replay.keyspace.Database;
import io.rdbkit.replay.keyspace.Dataset;
import io.rdbkit.replay.keyspace.Records;
import io.rdbkit.replay.keyspace.ValueLoader;
import io.rdbkit.replay.value.NameTable;
import io.rdbkit.replay.value.Slice;
import io.rdbkit.replay.value.Value;
import java.io.Closeable;
import java.io.IOException;
import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * One worker's replay of lone keys: those whose few commands involve no other key, so that the order among keys does
 * not matter. Such a key gets its commands as the snapshot is read and is written at once, so it is never held.
 */
final class LoneKeys implements Closeable {
    /** What the workers have done between them, by the commands' numbers. */
    static final class Progress {
        /** The commands whose keys are in the snapshot. */
        private final BitSet met = new BitSet();

        private final BitSet applied = new BitSet();

        boolean hasApplied(Command command) {
            return command.number() < applied.length() && applied.get((int) command.number());
        }
    }

    private final CommandChains.Cursor commands;
    private final Progress progress;
    private final ValueLoader loader;
    private final Dataset scratch;
    private final Clock clock = new Clock(0, 0);
    private final Handlers handlers;
    private final KeyFitter fitter;

    /** The numbers of the commands that were met since the last commit, negated for those that were not applied. */
    private int[] numbers = new int[256];

    private int count;

    LoneKeys(CommandChains chains, Progress progress, RecordDecoder snapshot, Target server, Target oldestFormat) {
        commands = chains.new Cursor();
        this.progress = progress;
        loader = new ValueLoader(snapshot);
        scratch = new Dataset(loader);
        handlers = new Handlers(scratch, server, clock);
        fitter = new KeyFitter(oldestFormat);
    }

    /**
     * Applies a chain to the value, and writes and counts what is left of the key. It returns false, with the value
     * spoilt, if a command fails or the time has to be guessed: those are reported in the log's order.
     */
    boolean replay(long chain, KeyHeader key, Slice name, Value value, RdbOutput out, Records counts)
            throws IOException {
        scratch.databases().clear();
        Database database = scratch.database(key.database());
        database.putOpen(name, value, key.expiresAtMillis());
        int countBefore = count;
        if (!apply(chain, key.database(), name)) {
            count = countBefore;
            return false;
        }
        long entry = database.keys().find(name);
        if (entry != NameTable.NONE) {
            fitter.write(database, entry, out, counts);
        }
        return true;
    }

    private boolean apply(long chain, int database, Slice name) throws IOException {
        long guessesBefore = clock.guessCount();
        commands.begin(chain);
        try {
            for (Command command; (command = nextFor(database, name)) != null; ) {
                handlers.apply(command);
                note((int) command.number());
            }
        } catch (CommandError | RdbException reportedLater) {
            return false;
        }
        return clock.guessCount() == guessesBefore;
    }

    /** Notes a lone key that is held after all. */
    void leave(long chain, int database, Slice name) {
        commands.begin(chain);
        for (Command command; (command = nextFor(database, name)) != null; ) {
            note((int) -command.number());
        }
    }

    /** A chain serves every database, and every name with its hash. */
    private @Nullable Command nextFor(int database, Slice name) {
        while (commands.hasNext()) {
            Command command = commands.next();
            if (command.database() == database && name.equals(TouchedKeys.loneKeyOf(command))) {
                return command;
            }
        }
        return null;
    }

    private void note(int number) {
        if (count == numbers.length) {
            numbers = Arrays.copyOf(numbers, 2 * count);
        }
        numbers[count++] = number;
    }

    /** Call it in the batch's turn. */
    void commit() throws RdbException {
        for (int at = 0; at < count; at++) {
            int number = Math.abs(numbers[at]);
            if (progress.met.get(number)) {
                throw KeySorter.repeatedKey("a second of the one that command " + number + " names");
            }
            progress.met.set(number);
            progress.applied.set(number, numbers[at] > 0);
        }
        count = 0;
    }

    @Override
    public void close() throws IOException {
        try (loader) {
            fitter.close();
        }
    }
}
