package io.rdbkit.inspector.text.log;

import io.rdbkit.reader.ByteView;
import io.rdbkit.reader.KeyFilter;
import io.rdbkit.reader.KeyHeader;
import io.rdbkit.reader.ValueType;
import io.rdbkit.reader.commands.Command;
import io.rdbkit.reader.commands.CommandSpec;
import io.rdbkit.reader.commands.CommandTable;
import io.rdbkit.reader.decode.RdbString;
import java.io.IOException;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Tells whether a command may change or read a key that a filter accepts. */
public final class CommandFilter {
    private static final List<ValueType> ANY_TYPE = List.of(ValueType.values());
    private static final Set<String> ON_EVERY_DATABASE = Set.of("FLUSHALL", "TRIMSLOTS", "CLUSTER");

    private final KeyFilter filter;
    private final Guess guess = new Guess();

    public CommandFilter(KeyFilter filter) {
        this.filter = filter;
    }

    public boolean accepts(Command command) throws IOException {
        if (!filter.picksKeys()) {
            return filter.acceptsFunctions() || !command.name().equals("FUNCTION");
        }
        if (ON_EVERY_DATABASE.contains(command.name())) {
            return true;
        }
        if (command.name().equals("FLUSHDB")) {
            return mayAcceptAKeyIn(command.database());
        }
        if (command.name().equals("SWAPDB")) {
            return mayAcceptAKeyIn(command.integerOr(1, -1)) || mayAcceptAKeyIn(command.integerOr(2, -1));
        }
        CommandSpec spec = CommandTable.find(command.name());
        BitSet keyIndexes = CommandTable.likelyKeys(command);
        ValueType type = spec == null ? null : spec.type();
        for (int index = keyIndexes.nextSetBit(0); index >= 0; index = keyIndexes.nextSetBit(index + 1)) {
            if (command.isInMemory(index)) {
                guess.name.set(command.array(), command.start(index), command.length(index));
            } else {
                guess.name.set(command.bytes(index).toByteArray(), 0, command.length(index));
            }
            if (acceptsIn(command.database(), type) || acceptsIn(otherDatabase(command, index), type)) {
                return true;
            }
        }
        return false;
    }

    /** The database that {@code MOVE} or {@code COPY} puts this key in, or -1. */
    private static long otherDatabase(Command command, int keyIndex) {
        if (command.name().equals("MOVE")) {
            return command.integerOr(2, -1);
        }
        boolean isCopy = command.name().equals("COPY") && keyIndex == 2;
        return isCopy && command.is(3, "DB")
                ? command.integerOr(4, -1)
                : isCopy && command.is(4, "DB") ? command.integerOr(5, -1) : -1;
    }

    /** A filter that refuses without a look at the name refuses the whole database. */
    private boolean mayAcceptAKeyIn(long database) {
        guess.name.set(new byte[0], 0, 0);
        guess.wasNameRead = false;
        return acceptsIn(database, null) || guess.wasNameRead;
    }

    private boolean acceptsIn(long database, @Nullable ValueType type) {
        if (database < 0 || database > Integer.MAX_VALUE) {
            return false;
        }
        guess.database = (int) database;
        for (ValueType each : type == null ? ANY_TYPE : List.of(type)) {
            guess.type = each;
            guess.wasExpiryRead = false;
            if (acceptsWith(KeyHeader.NO_EXPIRY) || (guess.wasExpiryRead && acceptsWith(Long.MAX_VALUE))) {
                return true;
            }
        }
        return false;
    }

    private boolean acceptsWith(long expiresAtMillis) {
        guess.expiresAtMillis = expiresAtMillis;
        return filter.accepts(guess);
    }

    /** One header that the key may have. */
    private static final class Guess implements KeyHeader {
        final RdbString name = new RdbString();
        int database;
        ValueType type = ValueType.STRING;
        long expiresAtMillis;
        boolean wasNameRead;
        boolean wasExpiryRead;

        @Override
        public int database() {
            return database;
        }

        @Override
        public ByteView key() {
            wasNameRead = true;
            return name;
        }

        @Override
        public ValueType type() {
            return type;
        }

        @Override
        public String encoding() {
            return "";
        }

        @Override
        public long expiresAtMillis() {
            wasExpiryRead = true;
            return expiresAtMillis;
        }

        @Override
        public long idleSeconds() {
            return -1;
        }

        @Override
        public int frequency() {
            return -1;
        }
    }
}
