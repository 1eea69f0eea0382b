package io.rdbkit.benchmarks.race;

import com.moilioncircle.redis.replicator.Configuration;
import com.moilioncircle.redis.replicator.RedisRdbReplicator;
import com.moilioncircle.redis.replicator.Replicator;
import com.moilioncircle.redis.replicator.rdb.datatype.KeyValuePair;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicLong;

/** The best-known Java library for snapshots, reading every value of one and writing nothing. */
public final class ReplicatorReader {
    private ReplicatorReader() {}

    /** Takes the file's path, and fails if it met no key. */
    public static void main(String[] arguments) throws IOException {
        AtomicLong keys = new AtomicLong();
        Replicator replicator = new RedisRdbReplicator(Path.of(arguments[0]).toFile(), Configuration.defaultSetting());
        replicator.addEventListener((source, event) -> keys.addAndGet(event instanceof KeyValuePair<?, ?> ? 1 : 0));
        replicator.open();
        System.exit(keys.get() > 0 ? 0 : 1);
    }
}
