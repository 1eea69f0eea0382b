package io.rdbkit.reader;

/** Hears how far a source has been read. It is called often, by one thread at a time. */
@FunctionalInterface
public interface ProgressListener {
    /** Gives the bytes read so far and the source's size, both as stored. The size of a pipe is -1. */
    void onProgress(long bytesRead, long byteCount);
}
