package io.rdbkit.inspector.check.verify;

import io.rdbkit.converter.function.FunctionHeader;
import io.rdbkit.inspector.VerifyWarning;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.decode.RecordDecoder;
import java.io.Closeable;
import java.io.IOException;
import java.util.List;

/** The checks that one record can fail by itself, for a caller that picks its own records.  */
public final class DeepCheck implements Closeable {
    private final RecordCheck check = new RecordCheck();

    public DeepCheck() {}

    /** Reads the current record's value, and throws where a server would refuse the record. */
    public void check(RecordDecoder record) throws IOException {
        RdbException error = check.check(record, false);
        check.commit();
        if (error != null) {
            throw error;
        }
    }

    /** The warnings of the records that were checked since the last call. */
    public List<VerifyWarning> takeWarnings() {
        return check.takeWarnings();
    }

    /** The name of the current function library, which has passed its check. */
    public static Bytes functionName(RecordDecoder record) throws RdbException {
        return Bytes.of(FunctionHeader.of(record).name());
    }

    @Override
    public void close() throws IOException {
        check.close();
    }
}
