package io.rdbkit.inspector.damage.explain;

import io.rdbkit.inspector.ExplainOptions;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.RecordKind;
import io.rdbkit.reader.decode.FileHeader;
import io.rdbkit.reader.decode.RecordDecoder;
import io.rdbkit.reader.resync.Image;
import java.io.IOException;
import java.io.OutputStream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the records of a key, or the one round an offset. It runs ahead of the explanation, because a record's first
 * fields come before its key and its end.
 */
final class RecordSearch {
    /** Takes the bytes of a match: a key with all that belongs to it, or another record. */
    interface Match {
        void accept(long start, long end) throws IOException;
    }

    private final Content content;
    private final RecordDecoder decoder;
    private final ExplainOptions options;
    private final FieldSink sink;
    private final long offset;
    private final byte @Nullable [] key;

    private long start = FileHeader.SIZE;

    RecordSearch(Content content, RecordDecoder decoder, ExplainOptions options, FieldSink sink) {
        this.content = content;
        this.decoder = decoder;
        this.options = options;
        this.sink = sink;
        offset = options.offset().orElse(Long.MAX_VALUE);
        key = options.key().map(Bytes::toByteArray).orElse(null);
    }

    /** Returns whether there was any. A key is looked for up to the end, since a faulty file may repeat it. */
    boolean forEachMatch(Match match) throws IOException {
        if (key == null) {
            findOffset(match);
            return true;
        }
        boolean found = false;
        try {
            for (; advanceToMatch(); start = decoder.input().offset()) {
                found = true;
                match.accept(start, decoder.input().offset());
            }
        } catch (RdbException fault) {
            if (!sink.hasShownDamage() && fault.key().equals(options.key()) && isWanted(decoder.database())) {
                match.accept(start, Long.MAX_VALUE);
            }
            throw fault;
        }
        found |= new LogWalk(decoder, sink).explainKey(Bytes.of(key), options);
        decoder.readTrailer(OutputStream.nullOutputStream());
        return found;
    }

    private void findOffset(Match match) throws IOException {
        if (offset < FileHeader.SIZE && decoder.hasSnapshot()) {
            match.accept(0, FileHeader.SIZE);
            return;
        }
        boolean isInRecord;
        try {
            isInRecord = advanceToMatch();
        } catch (RdbException fault) {
            boolean isInEnd = fault.kind() == RdbException.Kind.WRONG_CHECKSUM
                    && offset < fault.offset().orElse(0) + Long.BYTES;
            if (isInEnd || isPastExpansion() || !PastDamage.explainAt(content.image(), start, offset, sink)) {
                sink.showMarkFrom(content.image());
                match.accept(start, Long.MAX_VALUE);
                throw fault;
            }
            return;
        }
        if (isInRecord || !explainPastSnapshot()) {
            match.accept(start, isInRecord ? decoder.input().offset() : Long.MAX_VALUE);
        }
    }

    private boolean isPastExpansion() throws IOException {
        return content.image().expansionFailure().isPresent()
                && offset > content.image().size();
    }

    /** Explains a command or another snapshot's record, and returns false if the offset is in neither. */
    private boolean explainPastSnapshot() throws IOException {
        long end = decoder.ending().snapshotByteCount();
        if (offset < end) {
            return false;
        }
        Image image = content.image();
        if (isPastExpansion()) {
            throw image.expansionFailure().orElseThrow();
        }
        if (offset > image.size() || (offset == image.size() && end == offset)) {
            sink.checkMarkIsWithin(image.size());
        }
        if (PastDamage.explainAt(image, end, offset, sink)) {
            return true;
        }
        sink.checkMarkIsWithin(image.size());
        return false;
    }

    private boolean advanceToMatch() throws IOException {
        while (decoder.next()) {
            boolean isKey = decoder.kind() == RecordKind.KEY;
            boolean isWanted = isKey && key != null && decoder.key().is(key) && isWanted(decoder.database());
            decoder.value().skip();
            if (isKey || decoder.prefix().isEmpty()) {
                if (isWanted || offset < decoder.input().offset()) {
                    return true;
                }
                start = decoder.input().offset();
            }
        }
        return false;
    }

    private boolean isWanted(int database) {
        return options.database().orElse(database) == database;
    }
}
