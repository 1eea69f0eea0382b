package io.rdbkit.converter.rewrite;

import io.rdbkit.converter.ConversionReport;
import io.rdbkit.converter.ConvertOptions;
import io.rdbkit.converter.DataLossException;
import io.rdbkit.converter.function.FunctionLibrary;
import io.rdbkit.converter.report.Repeats;
import io.rdbkit.converter.spill.HashGroups;
import io.rdbkit.converter.spill.KeyedHash;
import io.rdbkit.converter.spill.RepeatedNames;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.RecordKind;
import io.rdbkit.reader.decode.FileHeader;
import io.rdbkit.reader.decode.RecordDecoder;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;

/** A conversion of records that no server wrote, and whose keys, libraries and functions may therefore repeat. */
public final class Assembly implements Closeable {
    /** Words the failure for a name that came twice. Its scope is a database, or a constant of {@link Repeats}. */
    public interface RepeatRefusal {
        IOException of(RepeatedNames.Repeat repeat);
    }

    private final Conversion conversion;
    private final ConvertOptions options;
    private final RepeatedNames names = new RepeatedNames(KeyedHash.withRandomKey(), HashGroups.DEFAULT_MEMORY_BYTES);

    /** Starts a snapshot on the stream, which is neither flushed nor closed. */
    public Assembly(FileHeader source, ConvertOptions options, OutputStream out) throws IOException {
        this.options = options;
        conversion = new Conversion(Conversion.targetFor(options, source), options, out);
    }

    /**
     * Adds the current record, whose value is unread. Its place, such as a line, is for messages.
     *
     * @throws RdbException if it is a library that no server would load
     */
    public void add(RecordDecoder record, long place) throws IOException {
        if (record.kind() == RecordKind.KEY) {
            int database = options.movedDatabases().getOrDefault(record.database(), record.database());
            note(database, record.key().copyFromMemory(), place);
        } else if (record.kind() == RecordKind.FUNCTION) {
            FunctionLibrary library = FunctionLibrary.of(record);
            note(Repeats.LIBRARIES, Bytes.of(library.header().name()), place);
            for (String function : library.load().functionNames()) {
                note(Repeats.FUNCTIONS, Bytes.of(function), place);
            }
        }
        conversion.addRecord(record);
    }

    private void note(long scope, Bytes name, long place) throws IOException {
        byte[] bytes = name.toByteArray();
        names.begin(scope).add(bytes, 0, bytes.length);
        names.end(bytes, place);
    }

    /**
     * Ends the snapshot.
     *
     * @throws DataLossException if a loss was not allowed
     */
    public ConversionReport finish(long bytesRead, RepeatRefusal refusal) throws IOException {
        RepeatedNames.Repeat repeat = names.first();
        if (repeat != null) {
            throw refusal.of(repeat);
        }
        conversion.countBytesRead(bytesRead);
        ConversionReport report = conversion.finish();
        Conversion.refuseLosses(report);
        return report;
    }

    @Override
    public void close() throws IOException {
        try (names) {
            conversion.close();
        }
    }
}
