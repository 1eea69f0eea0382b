package io.rdbkit.inspector.check.diff;

import io.rdbkit.reader.Source;
import io.rdbkit.reader.decode.RecordDecoder;
import java.io.IOException;

/** One input of a comparison, and how its data is seen. */
public record Side(Source source, View view) {
    /** Opens it for a later pass, which is no part of the progress that the first one showed. */
    RecordDecoder reopen() throws IOException {
        return reopen(source);
    }

    static RecordDecoder reopen(Source source) throws IOException {
        Source quiet = Source.of(source.path().orElseThrow());
        return RecordDecoder.open(source.member().map(quiet::withMember).orElse(quiet));
    }
}
