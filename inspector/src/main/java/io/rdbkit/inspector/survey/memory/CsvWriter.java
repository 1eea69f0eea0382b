package io.rdbkit.inspector.survey.memory;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.rdbkit.encodings.internal.Decimal;
import io.rdbkit.inspector.ExportOptions;
import io.rdbkit.inspector.text.export.Outlet;
import io.rdbkit.inspector.text.export.RecordWriter;
import io.rdbkit.reader.KeyHeader;
import io.rdbkit.reader.ValueType;
import io.rdbkit.reader.buffer.OutputBuffer;
import io.rdbkit.reader.decode.FileHeader;
import io.rdbkit.reader.decode.RdbString;
import io.rdbkit.reader.decode.RecordDecoder;
import java.io.IOException;
import java.util.HexFormat;

/** A row for each key with what it costs, under the header that scripts for the older memory tables expect. */
public final class CsvWriter implements RecordWriter {
    private static final String HEADER =
            "database,type,key,size_in_bytes,encoding,num_elements,len_largest_element,expiry\n";
    private static final String FORMULA_STARTS = "=+-@ \uFF1D\uFF0B\uFF0D\uFF20";
    /** More than the columns on either side of the key take. */
    private static final int MAX_COLUMNS = 160;

    private static final long DAY_MILLIS = 24 * 60 * 60 * 1000;

    private final OutputBuffer out;
    private final KeyMeter meter;
    private long lastDay = Long.MIN_VALUE;
    private String lastDate = "";

    private CsvWriter(Outlet outlet, ServerModel server) {
        out = new OutputBuffer(outlet, BUFFER_LIMIT);
        meter = new KeyMeter(server);
    }

    public static RecordWriter.Factory factory(ExportOptions options, FileHeader header) {
        ServerModel server =
                new ServerModel(options.target().orElseGet(() -> Estimation.writerOf(header)), options.allocator());
        return (outlet, findings) -> new CsvWriter(outlet, server);
    }

    @Override
    public void writeStart(FileHeader header) throws IOException {
        out.write(HEADER.getBytes(US_ASCII));
    }

    @Override
    public boolean writeKey(RecordDecoder key) throws IOException {
        KeyCost cost = meter.measure(key);
        byte[] row = out.reserve(MAX_COLUMNS);
        int at = putNumber(key.database(), row, out.size());
        out.setSize(put(
                key.type() == ValueType.SORTED_SET ? "sortedset" : key.type().label(), ',', row, at));
        writeName(key.key());
        row = out.reserve(MAX_COLUMNS);
        at = put("", ',', row, out.size());
        at = putNumber(cost.byteCount, row, at);
        at = put(cost.encoding.label(), ',', row, at);
        at = putNumber(cost.elementCount, row, at);
        at = putNumber(cost.largestElement, row, at);
        if (key.expiresAtMillis() != KeyHeader.NO_EXPIRY) {
            at = putTime(key.expiresAtMillis(), row, at);
        }
        out.setSize(put("", '\n', row, at));
        return true;
    }

    private void writeName(RdbString name) throws IOException {
        if (isPlain(name.array(), name.offset(), (int) name.length())) {
            name.writeTo(out);
            return;
        }
        String text = name.copyFromMemory().toString();
        StringBuilder cell = new StringBuilder("\"");
        boolean mayStartCell = true;
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (mayStartCell && FORMULA_STARTS.indexOf(c) >= 0) {
                // Unlike the usual apostrophe, this escape keeps the name exact.
                cell.append(HexFormat.of()
                        .withPrefix("\\x")
                        .formatHex(String.valueOf(c).getBytes(UTF_8)));
            } else {
                cell.append(c).append(c == '"' ? "\"" : "");
            }
            // Many spreadsheets cut a row at semicolons, whatever its quotes say.
            mayStartCell = c == ';' || (mayStartCell && c == '"');
        }
        out.write(cell.append('"').toString().getBytes(UTF_8));
    }

    private static boolean isPlain(byte[] name, int offset, int length) {
        for (int at = offset; at < offset + length; at++) {
            byte b = name[at];
            if (b <= ' ' || b > '~' || b == '\\' || b == '"' || b == ',' || b == ';') {
                return false;
            }
        }
        return length > 0 && FORMULA_STARTS.indexOf(name[offset]) < 0;
    }

    /** ISO 8601 in UTC. A formatter would take longer than all the rest of the row. */
    private int putTime(long millis, byte[] row, int at) {
        long day = Math.floorDiv(millis, DAY_MILLIS);
        if (day != lastDay) {
            lastDay = day;
            // The sign before a year past 9999 would start a formula. No server keeps a time before 1970.
            lastDate =
                    java.time.LocalDate.ofEpochDay(Math.max(day, 0)).toString().replace("+", "");
        }
        int time = day < 0 ? 0 : (int) (millis % DAY_MILLIS);
        at = put(lastDate, 'T', row, at);
        at = putDigits(time / 3_600_000, 2, ':', row, at);
        at = putDigits(time / 60_000 % 60, 2, ':', row, at);
        at = putDigits(time / 1000 % 60, 2, '.', row, at);
        return putDigits(time % 1000, 3, 'Z', row, at);
    }

    private static int putDigits(int value, int width, char after, byte[] row, int at) {
        for (int i = width - 1; i >= 0; i--, value /= 10) {
            row[at + i] = (byte) ('0' + value % 10);
        }
        return put("", after, row, at + width);
    }

    private static int putNumber(long value, byte[] row, int at) {
        return put("", ',', row, Decimal.write(value, row, at));
    }

    private static int put(String ascii, char after, byte[] row, int at) {
        for (int i = 0; i < ascii.length(); i++) {
            row[at++] = (byte) ascii.charAt(i);
        }
        row[at] = (byte) after;
        return at + 1;
    }

    @Override
    public void flush() throws IOException {
        out.flush();
    }
}
