package io.rdbkit.converter.rewrite;

import io.rdbkit.converter.ConvertOptions;
import io.rdbkit.converter.encode.RdbOutput;
import io.rdbkit.converter.report.Losses;
import io.rdbkit.converter.report.Tally;
import io.rdbkit.converter.target.Abilities;
import io.rdbkit.encodings.Crc64;
import io.rdbkit.encodings.internal.Endian;
import io.rdbkit.reader.buffer.BulkOutputStream;
import io.rdbkit.reader.buffer.Spool;
import io.rdbkit.reader.decode.FileHeader;
import io.rdbkit.reader.decode.RecordDecoder;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;

/** Turns one key after another into the payload that the target's {@code RESTORE} takes. */
public final class DumpPayload implements Closeable {
    /** The format version and the checksum. */
    private static final int FOOTER_SIZE = 10;

    private final Spool spool = new Spool();
    private final int version;
    private final KeyWriter key;
    private final ValueRewriter values;
    private final RdbOutput out;

    /** What the target cannot hold is counted in {@code losses}, as in a conversion. */
    public DumpPayload(Abilities abilities, FileHeader header, Tally tally, Losses losses) {
        version = abilities.target().rdbVersion();
        key = new KeyWriter(new Plan(abilities, ConvertOptions.defaults(), header, true), tally, losses);
        values = new ValueRewriter(key);
        out = key.writerFor(spool);
    }

    /**
     * Reads the current key, and says whether the target can hold it. For KeyDB it must have no member expiries, which
     * are records of their own.
     */
    public boolean read(RecordDecoder in) throws IOException {
        spool.close();
        key.pointAtPayload(in, out);
        values.rewrite(in);
        return spool.length() > 0;
    }

    public long length() {
        return spool.length() + FOOTER_SIZE;
    }

    public void writeTo(OutputStream target) throws IOException {
        long[] checksum = {0};
        spool.writeTo(new BulkOutputStream() {
            @Override
            public void write(byte[] bytes, int offset, int length) throws IOException {
                checksum[0] = Crc64.update(checksum[0], bytes, offset, length);
                target.write(bytes, offset, length);
            }
        });
        byte[] footer = new byte[FOOTER_SIZE];
        Endian.putShortLe(footer, 0, version);
        Endian.putLongLe(footer, 2, Crc64.update(checksum[0], footer, 0, 2));
        target.write(footer);
    }

    @Override
    public void close() throws IOException {
        try (spool) {
            values.close();
        }
    }
}
