package io.rdbkit.inspector.damage.salvage;

import io.rdbkit.converter.encode.RdbOutput;
import io.rdbkit.reader.KeyHeader;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.ValueType;
import io.rdbkit.reader.buffer.OutputBuffer;
import io.rdbkit.reader.decode.Elements;
import io.rdbkit.reader.decode.Opcode;
import io.rdbkit.reader.decode.RdbString;
import io.rdbkit.reader.decode.RecordDecoder;
import io.rdbkit.reader.decode.Shape;
import io.rdbkit.reader.decode.StoredType;
import io.rdbkit.reader.decode.StreamDecoder;
import io.rdbkit.reader.decode.StreamField;
import io.rdbkit.reader.decode.StreamNode;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * Makes a record of the elements that come before the damage in a collection. It reads the value twice: first to count
 * them, then to write them in a plain form, which the conversion fits to its target.
 */
final class SoundPart {
    private static final int BUFFER_SIZE = 64 * 1024;

    // How many elements before the first doubtful one are given up, since the damage may have begun in them.
    private static final int PACKED_MARGIN = 1;
    private static final int TEXT_MARGIN = 2;
    private static final int BINARY_MARGIN = 16;

    /** After this many elements of text, one that is not text is taken for damage. */
    private static final int TEXT_SAMPLE = 8;

    private final Workspace work;
    private final RecordDecoder decoder;
    private final long start;
    private final long end;
    private final boolean isCut;

    private boolean isText = true;
    private long longest;
    private boolean wasEmpty;

    /** The record {@code isCut} if it is sound up to {@code end}, where the input stops. */
    SoundPart(Workspace work, RecordDecoder decoder, long start, long end, boolean isCut) {
        this.work = work;
        this.decoder = decoder;
        this.start = start;
        this.end = end;
        this.isCut = isCut;
    }

    /** Adds the record to the patches, or returns false if no part is sound. */
    boolean writePatch() throws IOException {
        try {
            StoredType type = plainType(reread());
            long count = type == null ? 0 : type == StoredType.STREAM ? countNodes() : countElements();
            if (type == null || count <= 0) {
                return false;
            }
            RdbOutput out = new RdbOutput(new OutputBuffer(work.patches, BUFFER_SIZE), null, true);
            if (reread().expiresAtMillis() != KeyHeader.NO_EXPIRY) {
                out.writeByte(Opcode.EXPIRY_MILLIS);
                out.writeLongLe(decoder.expiresAtMillis());
            }
            out.writeByte(type.code());
            out.writeString(decoder.key());
            out.writeLength(count);
            if (type == StoredType.STREAM) {
                writeNodes(count, out);
            } else {
                writeElements(type, count, out);
            }
            out.buffer().flush();
            return true;
        } catch (RdbException e) {
            return false;
        }
    }

    private RecordDecoder reread() throws IOException {
        work.point(decoder, start, end, 0);
        decoder.next();
        return decoder;
    }

    private static @Nullable StoredType plainType(RecordDecoder key) {
        boolean expires = key.value().mayHaveElementExpiries();
        return switch (key.type()) {
            case LIST -> StoredType.LIST;
            case SET -> expires ? null : StoredType.SET;
            case SORTED_SET -> expires ? null : StoredType.ZSET;
            case HASH -> expires ? StoredType.HASH_EXPIRING_PRERELEASE : StoredType.HASH;
            case STREAM -> StoredType.STREAM;
            default -> null;
        };
    }

    private long countElements() throws IOException {
        boolean isPlain = decoder.storedType().layout().shape() == Shape.ROWS;
        long count = 0;
        try {
            for (Elements elements = decoder.elements(); ; count++) {
                if (!elements.next()) {
                    return 0; // Every element reads, so nothing says which are wrong.
                }
                if (decoder.type() == ValueType.SORTED_SET && Double.isNaN(elements.score())) {
                    break;
                }
                if (isPlain && !isCut && isDoubtful(elements, count)) {
                    break;
                }
            }
        } catch (RdbException e) {
            if (isCut) {
                return count;
            }
        }
        return count - (!isPlain ? PACKED_MARGIN : isText ? TEXT_MARGIN : BINARY_MARGIN);
    }

    /** Plain elements have no structure to break, so damage shows only as elements unlike those before. */
    private boolean isDoubtful(Elements row, long index) {
        RdbString member = row.member();
        RdbString value = decoder.type() == ValueType.HASH ? row.value() : member;
        boolean isEmpty = member.length() == 0;
        boolean isBinary = !isText(member) || !isText(value);
        long length = Math.max(member.length(), value.length());
        if ((isEmpty && wasEmpty) || (index >= TEXT_SAMPLE && ((isText && isBinary) || length > 4 * longest + 64))) {
            return true;
        }
        wasEmpty = isEmpty;
        isText &= !isBinary;
        longest = Math.max(longest, length);
        return false;
    }

    private static boolean isText(RdbString string) {
        for (int i = 0; string.isInMemory() && i < string.length(); i++) {
            if (string.array()[string.offset() + i] < ' ') {
                return false;
            }
        }
        return true;
    }

    private void writeElements(StoredType type, long count, RdbOutput out) throws IOException {
        Elements elements = decoder.elements();
        for (long i = 0; i < count && elements.next(); i++) {
            if (type == StoredType.HASH_EXPIRING_PRERELEASE) {
                long expiry = elements.expiresAtMillis();
                out.writeLength(expiry == KeyHeader.NO_EXPIRY ? 0 : Math.max(expiry, 1));
            }
            out.writeString(elements.member());
            if (type.type() == ValueType.HASH) {
                out.writeString(elements.value());
            } else if (type == StoredType.ZSET) {
                out.writeLongLe(Double.doubleToRawLongBits(elements.score()));
            }
        }
    }

    private long countNodes() throws IOException {
        long count = 0;
        try {
            StreamDecoder stream = decoder.value().stream();
            stream.next();
            for (; stream.next() == StreamField.NODE_ID; count++) {
                stream.next();
                for (StreamNode entries = stream.entries(); entries.nextEntry(); ) {
                    // Walking the entries checks them.
                }
            }
        } catch (RdbException e) {
            return count;
        }
        return count;
    }

    /** Whole nodes only. The stream's counters are made anew, and its consumer groups, which come last, are lost. */
    private void writeNodes(long count, RdbOutput out) throws IOException {
        StreamDecoder stream = decoder.value().stream();
        stream.next();
        long length = 0;
        long lastMillis = 0;
        long lastSequence = 0;
        for (long i = 0; i < count; i++) {
            stream.next();
            out.writeString(stream.string());
            stream.next();
            out.writeString(stream.node().string());
            StreamNode entries = stream.entries();
            length += entries.liveCount();
            while (entries.nextEntry()) {
                lastMillis = entries.millis();
                lastSequence = entries.sequence();
            }
        }
        out.writeLength(length);
        out.writeLength(lastMillis);
        out.writeLength(lastSequence);
        out.writeLength(0);
    }
}
