package io.rdbkit.live.load;

import static java.util.Objects.requireNonNull;

import io.rdbkit.converter.Target;
import io.rdbkit.converter.report.Losses;
import io.rdbkit.converter.report.Tally;
import io.rdbkit.converter.rewrite.DumpPayload;
import io.rdbkit.inspector.text.export.Findings;
import io.rdbkit.inspector.text.resp.RespOutput;
import io.rdbkit.inspector.text.resp.ValueCommands;
import io.rdbkit.live.OnExisting;
import io.rdbkit.reader.KeyHeader;
import io.rdbkit.reader.ValueType;
import io.rdbkit.reader.decode.FileHeader;
import io.rdbkit.reader.decode.RdbString;
import io.rdbkit.reader.decode.RecordDecoder;
import java.io.Closeable;
import java.io.IOException;
import java.util.IdentityHashMap;

/** Chooses and writes the commands for each step of a key. Their losses were counted by the preflight. */
final class StepCommands implements Closeable {
    /** Half the lowest limit that a server can put on a command. */
    static final int MAX_STRING_PIECE = 512 * 1024;

    private final Intake intake;
    private final LoadPlan plan;
    private final FileHeader header;
    private final boolean replaces;
    private final Findings unheard = new Findings(new Losses(), new Tally());
    private final DumpPayload payload;
    private final IdentityHashMap<RespOutput, ValueCommands> plainCommands = new IdentityHashMap<>();
    private final RdbString name = new RdbString();

    /** What {@code RESTORE} and {@code SET} take: {@code REPLACE}; {@code ABSTTL} and the hints; {@code PXAT}. */
    private final boolean restoresOver;

    private final boolean restoresExpiries;
    private final boolean setsExpiries;

    StepCommands(LoadContext load, LoadPlan plan, FileHeader header) {
        this.plan = plan;
        this.header = header;
        intake = load.intake();
        replaces = load.options().onExisting() == OnExisting.REPLACE;
        payload = new DumpPayload(intake.abilities, header, unheard.tally(), unheard.losses());
        Target target = intake.target();
        restoresOver = target.isAtLeast(3, 0);
        restoresExpiries = target.isAtLeast(5, 0);
        setsExpiries = target.isAtLeast(6, 2);
    }

    /** Whether one command can write the key with its expiry. Any other key is built aside. */
    boolean fitsOneCommand(RecordDecoder key) throws IOException {
        return isForSet(key)
                || (isForRestore(key) && (restoresExpiries || !expires(key)) && (restoresOver || !replaces));
    }

    /** A short string costs a server less by {@code SET}, which spares it a checksum and expanding LZF. */
    private boolean isForSet(RecordDecoder key) throws IOException {
        return key.type() == ValueType.STRING
                && intake.maySet
                && (setsExpiries || !expires(key))
                && (key.prefix().isPlain() || !intake.mayRestore)
                && key.value().peekStringLength() <= MAX_STRING_PIECE;
    }

    /** KeyDB's member expiries are no part of a payload. */
    private boolean isForRestore(RecordDecoder key) {
        return intake.mayRestore && !plan.isLarge(key.offset()) && !key.value().hasKeyDbExpiries();
    }

    private static boolean expires(RecordDecoder key) {
        return key.expiresAtMillis() != KeyHeader.NO_EXPIRY;
    }

    void write(RecordDecoder key, RespOutput out) throws IOException {
        if (isForSet(key)) {
            out.command("SET", 2 + (replaces ? 0 : 1) + (expires(key) ? 2 : 0));
            out.bytes(key.key()).bytes(key.value().string());
            if (!replaces) {
                out.word("NX");
            }
            if (expires(key)) {
                out.word("PXAT").integer(key.expiresAtMillis());
            }
        } else {
            restore(key, out, replaces, expires(key));
        }
    }

    private void restore(RecordDecoder key, RespOutput out, boolean overwrites, boolean withExpiry) throws IOException {
        if (!payload.read(key)) {
            throw new IllegalStateException("a converted key has no payload for its own target");
        }
        boolean hasHint = restoresExpiries && (key.idleSeconds() >= 0 || key.frequency() >= 0);
        out.command("RESTORE", 3 + (overwrites ? 1 : 0) + (withExpiry ? 1 : 0) + (hasHint ? 2 : 0));
        out.bytes(key.key()).integer(withExpiry ? key.expiresAtMillis() : 0);
        payload.writeTo(out.beginBulk(payload.length()));
        out.endBulk();
        if (overwrites) {
            out.word("REPLACE");
        }
        if (withExpiry) {
            out.word("ABSTTL");
        }
        if (hasHint && key.frequency() >= 0) {
            out.word("FREQ").integer(key.frequency());
        } else if (hasHint) {
            out.word("IDLETIME").integer(key.idleSeconds());
        }
    }

    /**
     * Builds the value with its expiry under the temporary name, in place of whatever is there. Returns whether that took
     * several pieces, which its size should then add up to.
     */
    boolean build(RecordDecoder key, RespOutput out) throws IOException {
        long firstCommand = out.commandCount();
        boolean hasFixedSize = !key.value().mayHaveElementExpiries();
        key.rename(view(TemporaryNames.of(key.key().toBytes().toByteArray())));
        if (isForRestore(key)) {
            out.command("DEL", 1).bytes(key.key());
            restore(key, out, false, false);
        } else if (!plainCommandsFor(out).write(key)) {
            throw new IllegalStateException("the preflight let a key pass that commands cannot carry");
        }
        // A string starts with a SET, and all else with a DEL.
        boolean isInPieces =
                out.commandCount() - firstCommand > (key.type() == ValueType.STRING && !isForRestore(key) ? 1 : 2);
        if (expires(key)) {
            out.command("PEXPIREAT", 2).bytes(key.key()).integer(key.expiresAtMillis());
        }
        return isInPieces && hasFixedSize;
    }

    void measure(Attempt attempt, RecordDecoder key, RespOutput out) throws IOException {
        ValueSize size = ValueSize.of(key);
        attempt.expectedSize = size.expected();
        out.command(size.command(), 1).bytes(view(TemporaryNames.of(requireNonNull(attempt.name))));
    }

    private ValueCommands plainCommandsFor(RespOutput out) {
        return plainCommands.computeIfAbsent(out, unused -> {
            ValueCommands commands = new ValueCommands(out, intake.abilities, header, unheard, intake.mayRestore);
            commands.setStringPiece(MAX_STRING_PIECE);
            return commands;
        });
    }

    /** Writes a step that needs only the key's name. */
    void writeByName(Attempt attempt, RespOutput out) throws IOException {
        byte[] key = requireNonNull(attempt.name);
        switch (attempt.step) {
            case LOOK -> out.command("EXISTS", 1).bytes(view(key));
            case RENAME ->
                out.command(replaces ? "RENAME" : "RENAMENX", 2)
                        .bytes(view(TemporaryNames.of(key)))
                        .bytes(view(key));
            case DISCARD -> out.command("DEL", 1).bytes(view(TemporaryNames.of(key)));
            case WRITE, BUILD, MEASURE -> throw new IllegalArgumentException(attempt.step.name());
        }
    }

    private RdbString view(byte[] bytes) {
        name.set(bytes, 0, bytes.length);
        return name;
    }

    @Override
    public void close() throws IOException {
        try (payload) {
            for (ValueCommands commands : plainCommands.values()) {
                commands.close();
            }
        }
    }
}
