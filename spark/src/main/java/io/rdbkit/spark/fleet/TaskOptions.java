package io.rdbkit.spark.fleet;

import static java.util.Objects.requireNonNull;

import io.rdbkit.converter.ConvertFlags;
import io.rdbkit.converter.ConvertOptions;
import io.rdbkit.converter.KeyList;
import io.rdbkit.reader.Source;
import io.rdbkit.spark.storage.Storage;
import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.util.HashMap;
import java.util.Map;
import org.apache.hadoop.fs.Path;

/**
 * The options of every task. They travel as flags, since {@link ConvertOptions} cannot.
 *
 * @param keyLists the full path of each list of keys, by the name that was typed
 */
record TaskOptions(ConvertFlags flags, Map<String, Path> keyLists) implements Serializable {
    /** Work that needs the options. */
    interface Work<T> {
        T run(ConvertOptions options) throws IOException;
    }

    /** Reads the flags as if each list were empty, to refuse a mistake before a cluster is asked for anything. */
    static ConvertOptions preview(ConvertFlags flags) throws IOException {
        return flags.applyTo(
                ConvertOptions.defaults(), name -> KeyList.read(Source.of(InputStream.nullInputStream(), name)));
    }

    /** Finds and reads the lists once on the driver, so that a bad one fails the job and not every file. */
    static TaskOptions resolve(ConvertFlags flags, Storage storage) throws IOException {
        Map<String, Path> paths = new HashMap<>();
        flags.applyTo(ConvertOptions.defaults(), name -> {
            Path path = storage.of(new Path(name)).makeQualified(new Path(name));
            paths.put(name, path);
            try (KeyList list = read(path, storage)) {
                return list;
            }
        });
        return new TaskOptions(flags, paths);
    }

    /** Does the work, and adds the listed names that it did not meet to {@code unmatched}. */
    <T> T use(Storage storage, UnmatchedNames unmatched, Work<T> work) throws IOException {
        Map<String, KeyList> open = new HashMap<>();
        try {
            for (Map.Entry<String, Path> list : keyLists.entrySet()) {
                open.put(list.getKey(), read(list.getValue(), storage));
            }
            T result = work.run(
                    flags.applyTo(ConvertOptions.defaults().withThreads(1), name -> requireNonNull(open.get(name))));
            open.forEach(unmatched::add);
            return result;
        } finally {
            for (KeyList list : open.values()) {
                list.close();
            }
        }
    }

    private static KeyList read(Path path, Storage storage) throws IOException {
        return KeyList.read(Source.of(storage.open(path), path.toString()));
    }
}
