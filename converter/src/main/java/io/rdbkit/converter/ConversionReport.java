package io.rdbkit.converter;

import java.util.List;

/** What a conversion did, or what a dry run would do. Do not implement this interface. */
public interface ConversionReport {
    /** The target that was written for. */
    Target target();

    /** The keys in the input. */
    long keysRead();

    /** The keys in the output. */
    long keysWritten();

    /** The size of the input, after any file compression is taken off. */
    long bytesRead();

    /** The size of the output, before any file compression. */
    long bytesWritten();

    /** The values whose encoding changed. All others were copied. */
    List<Reencoding> reencodings();

    /** What the output lacks. After a dry run this includes the losses that would stop a real one. */
    List<Loss> losses();

    /** Warnings, then notes. */
    List<Remark> remarks();
}
