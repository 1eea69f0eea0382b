package io.rdbkit.inspector.check.diff;

import io.rdbkit.converter.spill.KeyedHash;
import io.rdbkit.reader.RecordKind;
import io.rdbkit.reader.Source;
import io.rdbkit.reader.decode.RecordDecoder;
import java.io.IOException;
import java.util.Map;
import java.util.SortedMap;

/** One input of a comparison, and how its data is seen. */
public record Side(Source source, View view) {
    /** Reads the input again, and hands each record at one of these offsets to its items. */
    void walk(SortedMap<Long, ? extends Items> itemsByOffset, KeyedHash hash) throws IOException {
        if (itemsByOffset.isEmpty()) {
            return;
        }
        try (RecordDecoder file = reopen(source);
                View own = view.forWalk()) {
            for (Map.Entry<Long, ? extends Items> wanted : itemsByOffset.entrySet()) {
                long offset = wanted.getKey();
                do {
                    if (!file.next() || file.offset() > offset) {
                        throw new IOException(source + " changed while it was compared. Compare a copy of it.");
                    }
                } while (file.offset() < offset);
                if (file.kind() != RecordKind.KEY || own.includesKey(file)) {
                    new RecordWalk(own, wanted.getValue(), hash, null).walk(file);
                }
            }
        }
    }

    /** Opens an input for a later pass, which is no part of the progress that the first one showed. */
    static RecordDecoder reopen(Source source) throws IOException {
        return RecordDecoder.open(source.withoutProgress());
    }
}
