package io.rdbkit.converter.rewrite;

import io.rdbkit.converter.ConversionReport;
import io.rdbkit.converter.Loss;
import io.rdbkit.converter.Reencoding;
import io.rdbkit.converter.Remark;
import io.rdbkit.converter.Target;
import java.util.List;

/** The report of a conversion that has ended. */
public record FinishedReport(
        @Override Target target,
        @Override long keysRead,
        @Override long keysWritten,
        @Override long bytesRead,
        @Override long bytesWritten,
        @Override List<Reencoding> reencodings,
        @Override List<Loss> losses,
        @Override List<Remark> remarks)
        implements ConversionReport {

    /** The whole's report, with the keys and bytes written to one output alone. */
    public static ConversionReport ofPart(ConversionReport whole, long keyCount, long byteCount) {
        return new FinishedReport(
                whole.target(),
                whole.keysRead(),
                keyCount,
                whole.bytesRead(),
                byteCount,
                whole.reencodings(),
                whole.losses(),
                whole.remarks());
    }
}
