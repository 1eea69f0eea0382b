package io.rdbkit.converter.rewrite;

import io.rdbkit.converter.ConvertOptions;
import io.rdbkit.converter.encode.PayloadFooter;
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
        return spool.length() + PayloadFooter.SIZE;
    }

    public void writeTo(OutputStream target) throws IOException {
        byte[] footer = new byte[PayloadFooter.SIZE];
        Endian.putShortLe(footer, 0, version);
        Endian.putLongLe(footer, 2, Crc64.update(checksumOf(spool), footer, 0, 2));
        spool.writeTo(target);
        target.write(footer);
    }

    public static long checksumOf(Spool bytes) throws IOException {
        long[] checksum = {0};
        bytes.writeTo(new BulkOutputStream() {
            @Override
            public void write(byte[] piece, int offset, int length) {
                checksum[0] = Crc64.update(checksum[0], piece, offset, length);
            }
        });
        return checksum[0];
    }

    @Override
    public void close() throws IOException {
        try (spool) {
            values.close();
        }
    }
}
