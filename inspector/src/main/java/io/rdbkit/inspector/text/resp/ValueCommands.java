package io.rdbkit.inspector.text.resp;

import static java.util.Objects.requireNonNull;

import io.rdbkit.converter.LossKind;
import io.rdbkit.converter.report.Note;
import io.rdbkit.converter.target.Abilities;
import io.rdbkit.converter.target.Feature;
import io.rdbkit.inspector.text.export.Findings;
import io.rdbkit.reader.ValueType;
import io.rdbkit.reader.decode.Elements;
import io.rdbkit.reader.decode.FileHeader;
import io.rdbkit.reader.decode.Limits;
import io.rdbkit.reader.decode.RdbString;
import io.rdbkit.reader.decode.RecordDecoder;
import io.rdbkit.reader.decode.ValueReader;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;

/** Builds one value after another with commands of bounded size, for an export or for a running server. */
public final class ValueCommands implements Closeable {
    private static final int DEFAULT_STRING_PIECE = 16 << 20;

    private final RespOutput out;
    private final Abilities abilities;
    private final Findings findings;
    private final boolean mayRestore;
    private final CollectionCommands collections;
    private final RestoreCommand restore;
    private final StreamCommands streams;
    private int stringPiece = DEFAULT_STRING_PIECE;

    /** Unless it {@code mayRestore}, what only {@code RESTORE} can carry is counted as lost. */
    public ValueCommands(
            RespOutput out, Abilities abilities, FileHeader header, Findings findings, boolean mayRestore) {
        this.out = out;
        this.abilities = abilities;
        this.findings = findings;
        this.mayRestore = mayRestore;
        collections = new CollectionCommands(out, abilities, findings);
        restore = new RestoreCommand(out, abilities, header, findings);
        streams = new StreamCommands(out, restore, abilities, findings, mayRestore);
    }

    /** Sends longer strings in pieces of this size, for a server that takes less at once. */
    public void setStringPiece(int byteCount) {
        stringPiece = byteCount;
    }

    /** Whether the current key's value can go only by {@code RESTORE}, if it is to be whole. */
    public boolean needsRestore(RecordDecoder in) {
        return !hasCommands(in.type()) || (!in.prefix().metadata().isEmpty() && abilities.has(Feature.KEY_METADATA));
    }

    /** Writes the current key without its expiry, in place of any of its name, and says whether it did. */
    public boolean write(RecordDecoder in) throws IOException {
        if (mayRestore && needsRestore(in)) {
            return restore.write(in); // This also names the loss where the target lacks the type.
        }
        if (!hasCommands(in.type())) {
            findings.losses().add(requireNonNull(Feature.neededFor(in.type())).loss(), in.key());
            return false;
        }
        if (!in.prefix().metadata().isEmpty()) {
            findings.losses().add(LossKind.KEY_METADATA, in.key());
        }
        if (in.type() == ValueType.STRING) {
            writeString(in.key(), in.value());
        } else if (in.type() == ValueType.STREAM) {
            streams.write(in);
        } else {
            boolean mayExpire = in.value().mayHaveElementExpiries();
            Elements elements = in.elements();
            if (!findings.hasFirst(elements)) {
                return false;
            }
            collections.write(in, elements, mayExpire);
        }
        return true;
    }

    private boolean hasCommands(ValueType type) {
        return switch (type) {
            case STRING, LIST, SET, SORTED_SET, HASH -> true;
            case STREAM -> abilities.has(Feature.STREAMS);
            case ARRAY -> abilities.has(Feature.ARRAYS);
            default -> false;
        };
    }

    private void writeString(RdbString key, ValueReader value) throws IOException {
        long length = value.peekStringLength();
        if (length <= Math.min(stringPiece, Limits.MAX_ELEMENT_BYTES_IN_MEMORY)) {
            out.command("SET", 2).bytes(key).bytes(value.string());
            return;
        }
        findings.tally().note(Note.HUGE_ARGUMENTS, length > RespOutput.DEFAULT_MAX_BULK ? 1 : 0);
        InputStream bytes = value.openString();
        for (long done = 0; done < length; done += stringPiece) {
            out.command(done == 0 ? "SET" : "APPEND", 2).bytes(key).bytes(bytes, (int)
                    Math.min(stringPiece, length - done));
        }
    }

    @Override
    public void close() throws IOException {
        try (restore) {
            streams.close();
        }
    }
}
