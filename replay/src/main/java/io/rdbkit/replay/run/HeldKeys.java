package io.rdbkit.replay.run;

import static io.rdbkit.replay.value.NameTable.NONE;

import io.rdbkit.converter.Target;
import io.rdbkit.converter.encode.RdbOutput;
import io.rdbkit.reader.scan.Threads;
import io.rdbkit.replay.keyspace.Database;
import io.rdbkit.replay.keyspace.Dataset;
import io.rdbkit.replay.keyspace.Records;
import io.rdbkit.replay.value.NameTable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;

/** Writes the held keys after their databases' untouched ones: on every core, but in an order that does not depend on it. */
final class HeldKeys {
    private static final int KEYS_FOR_EACH_SHARE = 4096;

    private record Share(Database database, long firstEntry, Records records) {}

    private final List<Share> shares = new ArrayList<>();
    private final AtomicInteger nextShare = new AtomicInteger();
    private final RecordFile file;
    private final Target oldestFormat;

    private HeldKeys(RecordFile file, Target oldestFormat) {
        this.file = file;
        this.oldestFormat = oldestFormat;
    }

    /** Each key is written in the given format, unless its value needs a later. */
    static void write(Dataset dataset, Target oldestFormat, RecordFile file) throws IOException {
        HeldKeys held = new HeldKeys(file, oldestFormat);
        dataset.databases().values().forEach(held::shareOut);
        try {
            IntStream.range(0, Math.min(Threads.available(), held.shares.size()))
                    .parallel()
                    .forEach(thread -> held.writeShares());
            held.shares.forEach(share -> share.database.records().addAll(share.records));
        } catch (UncheckedIOException e) {
            throw e.getCause();
        }
    }

    private void shareOut(Database database) {
        NameTable keys = database.keys();
        long position = 0;
        for (long entry = keys.first(); entry != NONE; entry = keys.next(entry)) {
            if (position++ % KEYS_FOR_EACH_SHARE == 0) {
                shares.add(new Share(database, entry, new Records()));
            }
        }
    }

    private void writeShares() {
        try (KeyFitter fitter = new KeyFitter(oldestFormat)) {
            Records[] current = {new Records()};
            RdbOutput out = fitter.outputTo(file.bufferFor(() -> current[0]));
            for (int number; (number = nextShare.getAndIncrement()) < shares.size(); ) {
                current[0] = shares.get(number).records;
                writeShare(shares.get(number), fitter, out);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static void writeShare(Share share, KeyFitter fitter, RdbOutput out) throws IOException {
        long entry = share.firstEntry;
        for (int left = KEYS_FOR_EACH_SHARE; left > 0 && entry != NONE; left--) {
            fitter.write(share.database, entry, out, share.records);
            entry = share.database.keys().next(entry);
        }
        out.buffer().flush();
    }
}
