package io.rdbkit.inspector.text.csv;

import io.rdbkit.inspector.MemoryOptions;
import io.rdbkit.inspector.survey.memory.Estimation;
import io.rdbkit.inspector.survey.model.KeyCost;
import io.rdbkit.inspector.survey.model.KeyMeter;
import io.rdbkit.inspector.survey.model.ServerModel;
import io.rdbkit.inspector.text.export.Outlet;
import io.rdbkit.inspector.text.export.RecordWriter;
import io.rdbkit.reader.buffer.OutputBuffer;
import io.rdbkit.reader.decode.FileHeader;
import io.rdbkit.reader.decode.RecordDecoder;
import java.io.IOException;
import java.util.List;

/** A row for each key with what it costs, under the header that scripts for the older memory tables expect. */
public final class MemoryCsv implements RecordWriter {
    private static final String HEADER =
            "database,type,key,size_in_bytes,encoding,num_elements,len_largest_element,expiry";

    private final CsvOutput csv;
    private final List<ServerModel> servers;
    private final KeyMeter[] meters;
    private final boolean hasAccessColumns;

    private MemoryCsv(Outlet outlet, List<ServerModel> servers, boolean hasAccessColumns) {
        csv = new CsvOutput(new OutputBuffer(outlet, BUFFER_LIMIT));
        this.servers = servers;
        meters = KeyMeter.forEach(servers);
        this.hasAccessColumns = hasAccessColumns;
    }

    public static RecordWriter.Factory factory(MemoryOptions options, boolean hasAccessColumns, FileHeader header) {
        List<ServerModel> servers = Estimation.models(options, header);
        return (outlet, findings) -> new MemoryCsv(outlet, servers, hasAccessColumns);
    }

    @Override
    public void writeStart(FileHeader header) throws IOException {
        csv.word(HEADER);
        for (ServerModel server : servers.subList(1, servers.size())) {
            csv.word("size_in_" + server.target().name().replaceAll("\\W", "_"));
        }
        if (hasAccessColumns) {
            csv.word("idle_seconds,frequency");
        }
        csv.endRow();
    }

    @Override
    public boolean writeKey(RecordDecoder key) throws IOException {
        KeyMeter.measure(key, meters);
        KeyCost cost = meters[0].cost();
        csv.key(key).number(cost.byteCount()).word(cost.encoding().label());
        csv.number(cost.elementCount()).number(cost.largestElement()).expiry(key.expiresAtMillis());
        for (int i = 1; i < meters.length; i++) {
            csv.number(meters[i].cost().byteCount());
        }
        if (hasAccessColumns) {
            csv.numberOrBlank(key.idleSeconds()).numberOrBlank(key.frequency());
        }
        csv.endRow();
        return true;
    }

    @Override
    public void flush() throws IOException {
        csv.flush();
    }
}
