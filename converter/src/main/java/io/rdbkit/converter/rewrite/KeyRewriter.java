package io.rdbkit.converter.rewrite;

import io.rdbkit.converter.ConvertOptions;
import io.rdbkit.converter.encode.RdbOutput;
import io.rdbkit.converter.report.Losses;
import io.rdbkit.converter.report.Tally;
import io.rdbkit.converter.target.Abilities;
import io.rdbkit.converter.target.Feature;
import io.rdbkit.reader.buffer.OutputBuffer;
import io.rdbkit.reader.decode.FileHeader;
import io.rdbkit.reader.decode.RecordDecoder;
import java.io.Closeable;
import java.io.IOException;

/** Gives one key after another the target's form, as whole records for a caller that selects their databases. */
public final class KeyRewriter implements Closeable {
    private final KeyWriter key;
    private final ValueRewriter values;

    /** What the target cannot hold is counted in {@code losses}, as in a conversion. */
    public KeyRewriter(Abilities abilities, FileHeader header, Tally tally, Losses losses) {
        key = new KeyWriter(new Plan(abilities, ConvertOptions.defaults(), header, true), tally, losses);
        values = new ValueRewriter(key);
    }

    public void rewrite(RecordDecoder in, OutputBuffer out) throws IOException {
        key.pointAtRecord(in, new RdbOutput(out, key.lzf, key.abilities.has(Feature.WIDE_LENGTHS)));
        values.rewrite(in);
    }

    @Override
    public void close() throws IOException {
        values.close();
    }
}
