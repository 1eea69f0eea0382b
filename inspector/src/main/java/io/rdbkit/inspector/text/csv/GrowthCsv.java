package io.rdbkit.inspector.text.csv;

import io.rdbkit.converter.Destination;
import io.rdbkit.converter.Loss;
import io.rdbkit.converter.Remark;
import io.rdbkit.converter.file.OutputFile;
import io.rdbkit.inspector.ExportReport;
import io.rdbkit.inspector.Growth;
import io.rdbkit.inspector.MemoryOptions;
import io.rdbkit.inspector.MemoryReport;
import io.rdbkit.inspector.survey.memory.Estimation;
import io.rdbkit.inspector.text.export.RecordWriter;
import io.rdbkit.reader.Source;
import io.rdbkit.reader.buffer.OutputBuffer;
import io.rdbkit.reader.decode.RdbString;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.Stream;

/** The change since older snapshots: a row for the total, one for each type, and one for each pattern of names. */
public final class GrowthCsv {
    private static final String HEADER = "group,name,keys_before,keys,bytes_before,bytes,change";

    private record Summary(
            @Override long keysRead,
            @Override long keysWritten,
            @Override long bytesWritten,
            @Override List<Loss> losses,
            @Override List<Remark> remarks)
            implements ExportReport {}

    private GrowthCsv() {}

    public static ExportReport export(Source input, Destination output, MemoryOptions options) throws IOException {
        LongAdder keysSeen = new LongAdder();
        MemoryOptions estimate = options.withFilter(key -> {
            keysSeen.increment();
            return options.filter().accepts(key);
        });
        List<Source> inputs =
                Stream.concat(Stream.of(input), estimate.older().stream()).toList();
        try (OutputFile out = OutputFile.create(output, inputs)) {
            Estimation estimation = new Estimation(estimate, 1);
            estimation.read(input);
            long keysRead = keysSeen.sum();
            MemoryReport report = estimation.finish();
            byte[] table = tabulate(report.growth().orElseThrow());
            out.stream().write(table);
            out.commit();
            return new Summary(
                    keysRead, report.keyspace().total().keyCount(), table.length, List.of(), report.remarks());
        }
    }

    /** The prefix tree is bounded, and so is its table. */
    private static byte[] tabulate(Growth growth) throws IOException {
        ByteArrayOutputStream table = new ByteArrayOutputStream();
        CsvOutput csv = new CsvOutput(new OutputBuffer(table, RecordWriter.BUFFER_LIMIT));
        csv.word(HEADER).endRow();
        writeFigures(growth.prefixes(), csv.word("total").blank());
        for (Growth.Change type : growth.types()) {
            writeFigures(type, csv.word("type").type(type.name().utf8()));
        }
        writeLeaves(growth.prefixes().children(), csv);
        csv.flush();
        return table.toByteArray();
    }

    /** Only the leaves have rows, so that the column adds up to the total. */
    private static void writeLeaves(List<Growth.Change> prefixes, CsvOutput csv) throws IOException {
        for (Growth.Change prefix : prefixes) {
            if (prefix.children().isEmpty()) {
                RdbString name = new RdbString();
                name.set(prefix.name().toByteArray(), 0, prefix.name().length());
                writeFigures(prefix, csv.word("prefix").name(name));
            }
            writeLeaves(prefix.children(), csv);
        }
    }

    private static void writeFigures(Growth.Change change, CsvOutput csv) throws IOException {
        csv.number(change.keyCountBefore()).number(change.keyCount());
        csv.number(change.byteCountBefore()).number(change.byteCount());
        csv.number(change.grownBytes()).endRow();
    }
}
