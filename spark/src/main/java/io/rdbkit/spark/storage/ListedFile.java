package io.rdbkit.spark.storage;

import java.io.Serializable;
import java.util.Comparator;
import org.apache.hadoop.fs.Path;

/** A file that a listing found, with its name below the folder that the listing started from. */
public record ListedFile(Path path, String relativeName, long byteCount) implements Serializable {
    /** A large file that started last would be the only one still running. */
    public static final Comparator<ListedFile> LARGEST_FIRST =
            Comparator.comparingLong(ListedFile::byteCount).reversed().thenComparing(ListedFile::path);
}
