package io.rdbkit.inspector.damage.explain;

import io.rdbkit.encodings.internal.LzfExpander;
import io.rdbkit.encodings.internal.LzfInstruction;
import io.rdbkit.inspector.ExplainedField.Role;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.RdbException;
import java.io.IOException;
import java.io.InputStream;
import org.jspecify.annotations.Nullable;

/** Lists the instructions of an LZF string: all of them, or the first few and any that is marked or damaged. */
final class LzfFields {
    private static final int SHOWN_INSTRUCTIONS = 16;

    private final FieldSink sink;
    private final InputStream data;
    private final long end;
    private final byte[] instruction = new byte[LzfExpander.MAX_INSTRUCTION_SIZE];

    private long offset;
    private long produced;
    private long foldedCount;
    private long foldedLength;

    /** The stream holds the input's bytes from {@code offset} up to {@code end}. */
    LzfFields(FieldSink sink, InputStream data, long offset, long end) {
        this.sink = sink;
        this.data = data;
        this.offset = offset;
        this.end = end;
    }

    /** Stops at the instruction on which the expander gave {@code fault}, if it gave one. */
    void explain(@Nullable RdbException fault) throws IOException {
        long soundLength =
                fault == null ? Long.MAX_VALUE : fault.offsetInValue().orElse(0);
        long mark = sink.mark(Level.INSIDE);
        for (long index = 0; offset < end; index++) {
            int control = data.read();
            instruction[0] = (byte) control;
            int size = 1 + data.readNBytes(instruction, 1, LzfInstruction.sizeOf(control) - 1);
            if (fault != null && produced >= soundLength) {
                endFold();
                sink.addDamage(Level.INSIDE, offset, Bytes.of(instruction, 0, size), fault);
                return;
            }
            LzfInstruction decoded = LzfInstruction.of(instruction);
            if (sink.isFull() || index < SHOWN_INSTRUCTIONS || (offset <= mark && mark < offset + size)) {
                endFold();
                show(decoded, size);
            } else {
                foldedCount++;
                foldedLength += size;
            }
            produced += decoded.byteCount();
            offset += size;
        }
        endFold();
        if (fault != null) {
            sink.addDamage(Level.INSIDE, end, Bytes.of(""), fault);
        }
    }

    private void show(LzfInstruction decoded, int size) throws IOException {
        boolean isCopy = decoded.distance() > 0;
        String source = isCopy
                ? "from +" + (produced - decoded.distance()) + ", " + decoded.distance() + " back"
                : Words.quoted(Bytes.of(instruction, 1, size - 1));
        sink.add(
                Level.INSIDE,
                offset,
                Bytes.of(instruction, 0, size),
                isCopy ? "LZF copy" : "LZF literal",
                Words.count(decoded.byteCount(), "byte") + " to +" + produced + ": " + source,
                Role.STRUCTURE);
    }

    private void endFold() throws IOException {
        String meaning = Words.count(foldedCount, "more instruction") + " in " + Words.count(foldedLength, "byte");
        sink.add(Level.INSIDE, offset - foldedLength, foldedLength, Bytes.of(""), "LZF data", meaning, Role.SKIPPED);
        foldedCount = 0;
        foldedLength = 0;
    }
}
