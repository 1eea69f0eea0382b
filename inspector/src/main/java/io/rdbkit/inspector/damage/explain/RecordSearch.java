package io.rdbkit.inspector.damage.explain;

import io.rdbkit.inspector.ExplainOptions;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.RecordKind;
import io.rdbkit.reader.decode.FileHeader;
import io.rdbkit.reader.decode.RecordDecoder;
import java.io.IOException;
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

    private final RecordDecoder decoder;
    private final ExplainOptions options;
    private final FieldSink sink;
    private final long offset;
    private final byte @Nullable [] key;

    private long start = FileHeader.SIZE;

    RecordSearch(RecordDecoder decoder, ExplainOptions options, FieldSink sink) {
        this.decoder = decoder;
        this.options = options;
        this.sink = sink;
        offset = options.offset().orElse(Long.MAX_VALUE);
        key = options.key().map(Bytes::toByteArray).orElse(null);
    }

    /** Returns whether there was any. A key is looked for up to the end, since a faulty file may repeat it. */
    boolean forEachMatch(Match match) throws IOException {
        if (offset < FileHeader.SIZE) {
            match.accept(0, FileHeader.SIZE);
            return true;
        }
        boolean found = false;
        while (!(found && key == null) && advanceToMatch(match)) {
            found = true;
            long end = decoder.input().offset();
            match.accept(start, end);
            start = end;
        }
        return found;
    }

    private boolean advanceToMatch(Match match) throws IOException {
        try {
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
        } catch (RdbException fault) {
            // For an offset, the damaged record either holds it or is why it cannot be reached.
            if (key == null || (fault.key().equals(options.key()) && isWanted(decoder.database()))) {
                match.accept(start, Long.MAX_VALUE);
            }
            throw fault;
        }
        sink.checkMarkIsWithin(decoder.input().offset());
        return key == null;
    }

    private boolean isWanted(int database) {
        return options.database().orElse(database) == database;
    }
}
