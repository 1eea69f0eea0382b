package io.rdbkit.reader.decode;

import io.rdbkit.encodings.EncodingException;
import io.rdbkit.encodings.EntryCursor;
import io.rdbkit.encodings.internal.EntryRows;
import io.rdbkit.reader.RdbException;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** A string that holds a packed structure, with a cursor whose errors get their address in the file. */
public final class PackedNode {
    private final Packing packing;
    private final RdbString string = new RdbString();
    private final EntryCursor cursor;
    private final EntryRows rows = new EntryRows();
    private boolean hasTriedRows;
    private boolean hasRows;
    private @Nullable Tracer tracer;

    PackedNode(Packing packing) {
        this.packing = packing;
        cursor = packing.newCursor();
    }

    void read(RdbInput in) throws IOException {
        hasTriedRows = false;
        tracer = in.tracer;
        if (tracer != null) {
            tracer.expectPacked(packing);
        }
        string.readStored(in, packing.label(), true);
    }

    /** The node as it is stored. Its length is known at once; its bytes, after {@link #open()}. */
    public RdbString string() {
        return string;
    }

    /**
     * Expands the node and points the cursor before its first entry. Who moves that cursor directly passes its
     * exceptions to {@link RdbString#damage(EncodingException)}.
     */
    public EntryCursor open() throws RdbException {
        string.expand();
        try {
            cursor.reset(string.array(), string.offset(), (int) string.length());
        } catch (EncodingException e) {
            throw string.damage(e);
        }
        return cursor;
    }

    /** All the entries at once, if they are short and the node is sound. It may move the cursor before the first. */
    public @Nullable EntryRows rows() throws RdbException {
        if (!hasTriedRows) {
            hasRows = rows.read(open(), string.offset(), (int) string.length());
            hasTriedRows = true;
        }
        return hasRows ? rows : null;
    }

    public EntryCursor entry() {
        return cursor;
    }

    public boolean next(String name) throws IOException {
        try {
            if (!cursor.next()) {
                if (tracer != null) {
                    tracer.endOfEntries();
                }
                return false;
            }
        } catch (EncodingException e) {
            throw string.damage(e);
        }
        if (tracer != null) {
            tracer.entry(name, cursor);
        }
        return true;
    }

    EntryCursor require(String name) throws IOException {
        if (!next(name)) {
            throw endedBefore(name);
        }
        return cursor;
    }

    long requireInteger(String name) throws IOException {
        if (!require(name).isInteger()) {
            throw damage("an integer for the " + name, "a string");
        }
        return cursor.integer();
    }

    /** The error for a structure whose last row lacks a part. */
    public RdbException endedBefore(String name) {
        return string.damage(string.length() - 1, "the " + name, "the end of the " + packing.label());
    }

    /** The error for the current entry. */
    public RdbException damage(String expected, String found) {
        return string.damage(cursor.entryOffset() - string.offset(), expected, found);
    }
}
