package io.rdbkit.converter.rewrite;

import io.rdbkit.converter.ConversionReport;
import io.rdbkit.converter.ConvertOptions;
import io.rdbkit.converter.Converter;
import io.rdbkit.converter.DataLossException;
import io.rdbkit.converter.Destination;
import io.rdbkit.converter.DuplicatePolicy;
import io.rdbkit.converter.Loss;
import io.rdbkit.converter.encode.JavaValue;
import io.rdbkit.converter.function.FunctionLibrary;
import io.rdbkit.converter.report.Repeats;
import io.rdbkit.converter.spill.HashGroups;
import io.rdbkit.converter.spill.KeyedHash;
import io.rdbkit.converter.spill.RepeatedNames;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.RecordKind;
import io.rdbkit.reader.Source;
import io.rdbkit.reader.buffer.SpillFile;
import io.rdbkit.reader.decode.FileHeader;
import io.rdbkit.reader.decode.RdbString;
import io.rdbkit.reader.decode.RecordDecoder;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A conversion of records that no server wrote, and whose keys, libraries and functions may therefore repeat. Records
 * come only once, so where one of each name is to be kept, the snapshot goes to a temporary file first and is then
 * converted as any other with repeats would be.
 */
public final class Assembly implements Closeable {
    /** Words the failure for a name that came twice. Its scope is a database, or a constant of {@link Repeats}. */
    public interface RepeatRefusal {
        IOException of(RepeatedNames.Repeat repeat);
    }

    private final ConvertOptions options;
    private final OutputStream out;
    private final @Nullable SpillFile withRepeats;
    private final Conversion conversion;
    private final RepeatedNames names = new RepeatedNames(KeyedHash.withRandomKey(), HashGroups.DEFAULT_MEMORY_BYTES);

    /** Starts a snapshot on the stream, which is not closed. */
    public Assembly(FileHeader source, ConvertOptions options, OutputStream out) throws IOException {
        this.options = options;
        this.out = out;
        withRepeats = options.duplicatePolicy() == DuplicatePolicy.STOP ? null : new SpillFile();
        conversion =
                new Conversion(Conversion.targetFor(options, source), options, withRepeats == null ? out : withRepeats);
    }

    /**
     * Adds the current record, whose value is unread. Its place, such as a line, is for messages.
     *
     * @throws RdbException if it is a library that no server would load
     */
    public void add(RecordDecoder record, long place) throws IOException {
        if (record.kind() == RecordKind.FUNCTION && options.filter().acceptsFunctions()) {
            FunctionLibrary library = FunctionLibrary.of(record);
            note(Repeats.LIBRARIES, JavaValue.view(Bytes.of(library.header().name())), place);
            for (String function : library.load().functionNames()) {
                note(Repeats.FUNCTIONS, JavaValue.view(Bytes.of(function)), place);
            }
        }
        if (conversion.addRecord(record)) {
            // The record has its edited name and database by now.
            note(record.database(), record.key(), place);
        }
    }

    private void note(long scope, RdbString name, long place) throws IOException {
        if (withRepeats == null) {
            names.begin(scope).add(name);
            names.end(name.array(), name.offset(), (int) name.length(), place);
        }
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
        return withRepeats == null ? report : removeRepeats(withRepeats, report);
    }

    private ConversionReport removeRepeats(SpillFile snapshot, ConversionReport first) throws IOException {
        ConversionReport second = Converter.convert(
                Source.of(snapshot::open, "the new snapshot"),
                Destination.of(out, "the output"),
                ConvertOptions.defaults()
                        .withTarget(first.target())
                        .withDuplicatePolicy(options.duplicatePolicy())
                        .withLzf(options.usesLzf())
                        .withThreads(options.threads()));
        List<Loss> losses = new ArrayList<>(first.losses());
        losses.addAll(second.losses());
        return new FinishedReport(
                first.target(),
                first.keysRead(),
                second.keysWritten(),
                first.bytesRead(),
                second.bytesWritten(),
                first.reencodings(),
                List.copyOf(losses),
                first.remarks());
    }

    @Override
    public void close() throws IOException {
        try (names;
                withRepeats) {
            conversion.close();
        }
    }
}
