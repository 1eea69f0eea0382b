package io.rdbkit.inspector.damage.explain;

import static java.util.Objects.requireNonNull;

import io.rdbkit.encodings.EntryCursor;
import io.rdbkit.inspector.ExplainedField.Role;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.decode.Packing;
import io.rdbkit.reader.decode.RdbInput;
import io.rdbkit.reader.decode.RdbString;
import io.rdbkit.reader.decode.RecordDecoder;
import io.rdbkit.reader.decode.Tracer;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/** Turns what the decoders read into fields. */
final class FieldTracer implements Tracer {
    private static final int DAMAGE_BYTES = 8;

    /** A decoder may find a field wrong only after it has read a few more. */
    private static final int REMEMBERED_FIELDS = 8;

    private record Glimpse(long offset, Bytes bytes) {}

    private final FieldSink sink;
    private final RdbInput in;
    private final Meanings meanings;
    private final Deque<Glimpse> fieldStarts = new ArrayDeque<>();

    private Packing nextPacking = Packing.NONE;
    private @Nullable PackedFields packed;
    private long packedOffset = -1;
    private @Nullable ByteRun trailer;

    FieldTracer(FieldSink sink, RecordDecoder decoder) {
        this.sink = sink;
        in = decoder.input();
        meanings = new Meanings(decoder);
    }

    Meanings meanings() {
        return meanings;
    }

    /** Keeps the first bytes of the next field, which are gone by the time that it turns out to be damaged. */
    void lookAhead() throws IOException {
        if (fieldStarts.size() == REMEMBERED_FIELDS) {
            fieldStarts.removeFirst();
        }
        fieldStarts.add(new Glimpse(in.offset(), in.peek(DAMAGE_BYTES)));
    }

    @Override
    public void number(String name, Form form, long start, Bytes stored, long value) throws IOException {
        sink.add(Level.RECORD, start, stored, name, meanings.of(name, value), Meanings.roleOf(name));
        lookAhead();
    }

    @Override
    public void text(String name, Bytes text, long start) throws IOException {
        ByteRun run = new ByteRun(sink, Level.RECORD, start, name, Role.DATA);
        run.write(text.toByteArray());
        run.finish("");
        lookAhead();
    }

    @Override
    public void expectPacked(Packing packing) {
        nextPacking = packing;
    }

    @Override
    public void string(String name, RdbString string, long dataOffset, long end) throws IOException {
        Packing packing = nextPacking;
        nextPacking = Packing.NONE;
        long start = string.fileOffset();
        InputStream stored = string.openStored();
        Bytes header = Bytes.of(stored.readNBytes((int) (dataOffset - start)));
        long storedLength = end - dataOffset;
        if (string.isInteger()) {
            String form = "integer of " + 8 * storedLength + " bits";
            sink.add(Level.RECORD, start, header, name + "'s form", form, Role.STRUCTURE);
            String meaning = Words.noted(string.toString(), meanings.noteOn(name, string));
            sink.add(Level.RECORD, dataOffset, Bytes.of(stored.readAllBytes()), name, meaning, Role.DATA);
        } else if (string.form() == RdbString.Form.LZF) {
            String form = "LZF: " + Words.count(storedLength, "byte") + " that expand to " + string.length();
            sink.add(Level.RECORD, start, header, name + "'s form", form, Role.STRUCTURE);
            explainLzf(string, dataOffset, end);
            sink.beginExpansion(start, end);
            explainContent(name, string, packing, Level.EXPANDED, 0);
        } else {
            sink.add(
                    Level.RECORD, start, header, name + "'s length", Words.count(storedLength, "byte"), Role.STRUCTURE);
            explainContent(name, string, packing, packing == Packing.NONE ? Level.RECORD : Level.INSIDE, dataOffset);
        }
        lookAhead();
    }

    /** The real expander goes first, so that it alone decides which instruction is damaged. */
    private void explainLzf(RdbString string, long dataOffset, long end) throws IOException {
        RdbException fault = null;
        try {
            string.expand();
            string.writeTo(OutputStream.nullOutputStream());
        } catch (RdbException e) {
            if (e.offsetInValue().isEmpty()) {
                throw e;
            }
            fault = e;
        }
        InputStream data = string.isInMemory() ? string.openStored() : new BufferedInputStream(string.openStored());
        data.skipNBytes(dataOffset - string.fileOffset());
        new LzfFields(sink, data, dataOffset, end).explain(fault);
        if (fault != null) {
            throw fault;
        }
    }

    private void explainContent(String name, RdbString string, Packing packing, Level level, long offset)
            throws IOException {
        if (packing == Packing.NONE) {
            ByteRun run = new ByteRun(sink, level, offset, name, Role.DATA);
            string.writeTo(run);
            run.finish(meanings.noteOn(name, string));
        } else {
            packedOffset = string.fileOffset();
            packed = new PackedFields(
                    sink, packing, level, offset, string.array(), string.offset(), (int) string.length());
            packed.header();
        }
    }

    @Override
    public void entry(String name, EntryCursor entry) throws IOException {
        String number = meanings.ofEntry(name, entry);
        boolean isHidden = meanings.isInDeletedEntry();
        Role role = Meanings.roleOf(name);
        String note = isHidden && role == Role.DATA ? "hidden: the entry was deleted" : "";
        // Only a string stored as an integer has no PackedFields, and its digits are no structure.
        requireNonNull(packed).entry(name, entry, number, isHidden ? Role.HIDDEN : role, note);
    }

    @Override
    public void endOfEntries() throws IOException {
        requireNonNull(packed).endMark();
    }

    @Override
    public void trailer(byte[] bytes, int offset, int length) throws IOException {
        if (trailer == null) {
            trailer = new ByteRun(sink, Level.RECORD, in.offset(), "bytes after the end", Role.HIDDEN);
        }
        trailer.write(bytes, offset, length);
    }

    /** Ends the bytes after the checksum, if there were any, with a remark on what they are. */
    void endTrailer(String note) throws IOException {
        if (trailer != null) {
            trailer.finish(note);
        }
    }

    void damage(RdbException fault) throws IOException {
        endTrailer("");
        long offset = fault.offset().orElse(in.offset());
        if (packed != null && offset == packedOffset && fault.offsetInValue().isPresent()) {
            packed.damage(fault.offsetInValue().getAsLong(), fault);
            return;
        }
        Glimpse next = fieldStarts.peekLast();
        if (next != null && offset > next.offset) {
            long length = offset - next.offset;
            Bytes read = Bytes.of(next.bytes.toByteArray(), 0, (int) Math.min(length, next.bytes.length()));
            sink.add(Level.RECORD, next.offset, length, read, "broken field", "its start", Role.SKIPPED);
        }
        Bytes bytes = Bytes.of("");
        for (Glimpse start : fieldStarts) {
            long into = offset - start.offset;
            if (into >= 0 && into < start.bytes.length()) {
                bytes = Bytes.of(start.bytes.toByteArray(), (int) into, start.bytes.length() - (int) into);
            }
        }
        sink.addDamage(Level.RECORD, offset, bytes, fault);
    }
}
