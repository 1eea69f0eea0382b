package io.rdbkit.inspector;

import io.rdbkit.converter.Loss;
import io.rdbkit.converter.Remark;
import java.util.List;

/** What an export did. Do not implement this interface. */
public interface ExportReport {
    /** The keys in the input. */
    long keysRead();

    /** The keys in the output. */
    long keysWritten();

    /** The size of the output, before any file compression. */
    long bytesWritten();

    /** What the output lacks, as the caller allowed. */
    List<Loss> losses();

    /** Warnings, then notes. */
    List<Remark> remarks();
}
