package io.rdbkit.spark.storage;

import java.io.FileNotFoundException;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.util.Map;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.ChecksumFileSystem;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.TaskContext;
import org.apache.spark.TaskKilledException;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.util.SerializableConfiguration;

/** Hadoop's file systems, with one configuration. Hadoop caches and shares them, so they are never closed here. */
public final class Storage implements Serializable {
    private static final long serialVersionUID = 1L;

    private final Broadcast<SerializableConfiguration> configuration;

    /** Takes the session's Hadoop settings, overridden by the options. They go to each executor once. */
    public Storage(SparkSession spark, Map<String, String> options) {
        Configuration hadoop = spark.sessionState().newHadoopConf();
        options.forEach(hadoop::set);
        configuration = JavaSparkContext.fromSparkContext(spark.sparkContext())
                .broadcast(new SerializableConfiguration(hadoop));
    }

    /**
     * The path's file system, less the layer that keeps {@code .crc} files beside local ones. Those go stale when a
     * server saves again, and would have a sound snapshot taken for a corrupt one.
     */
    public FileSystem of(Path path) throws IOException {
        FileSystem files = asConfigured(path);
        return files instanceof ChecksumFileSystem checksummed ? checksummed.getRawFileSystem() : files;
    }

    private FileSystem asConfigured(Path path) throws IOException {
        try {
            return path.getFileSystem(configuration.value().value());
        } catch (RuntimeException e) {
            // Hadoop's defaults name classes that Spark does not ship, such as the one for s3a.
            if (e.getCause() instanceof ClassNotFoundException missing) {
                throw new IOException(
                        path + ": " + missing.getMessage() + ". Add that file system's jars, as with --packages.", e);
            }
            throw e;
        }
    }

    /** Removes the {@code .crc} that another program left for a file, by which Hadoop would refuse a new one. */
    public void deleteChecksumOf(Path path) throws IOException {
        if (asConfigured(path) instanceof ChecksumFileSystem) {
            of(path).delete(child(path.getParent(), "." + path.getName() + ".crc"), false);
        }
    }

    public Optional<FileStatus> find(Path path) throws IOException {
        try {
            return Optional.of(of(path).getFileStatus(path));
        } catch (FileNotFoundException e) {
            return Optional.empty();
        }
    }

    /** Opens a file for the running task, whose reads stop when Spark kills it. The caller closes it. */
    public InputStream open(Path path) throws IOException {
        TaskContext task = TaskContext.get();
        return new FilterInputStream(of(path).open(path)) {
            @Override
            public int read(byte[] target, int offset, int length) throws IOException {
                if (task != null && task.isInterrupted()) {
                    throw new TaskKilledException();
                }
                return in.read(target, offset, length);
            }
        };
    }

    /** A path below a folder. Hadoop's own constructor would take a colon in the name for the end of a scheme. */
    public static Path child(Path folder, String relativeName) {
        return new Path(folder, new Path(null, null, "./" + relativeName));
    }
}
