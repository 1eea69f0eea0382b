package io.rdbkit.inspector.survey.memory;

import io.rdbkit.inspector.ExportOptions;
import io.rdbkit.inspector.MemoryOptions;
import io.rdbkit.inspector.text.csv.MemoryCsv;
import io.rdbkit.inspector.text.export.RecordWriter;
import io.rdbkit.reader.decode.FileHeader;

/** Adapts an export's options to {@link MemoryCsv}. */
public final class CsvWriter {
    private CsvWriter() {}

    public static RecordWriter.Factory factory(ExportOptions options, FileHeader header) {
        MemoryOptions estimate = MemoryOptions.defaults()
                .withServers(options.target().stream().toList())
                .withAllocator(options.allocator());
        return MemoryCsv.factory(estimate, false, header);
    }
}
