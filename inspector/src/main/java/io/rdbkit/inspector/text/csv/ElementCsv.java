package io.rdbkit.inspector.text.csv;

import io.rdbkit.inspector.text.export.Outlet;
import io.rdbkit.inspector.text.export.RecordWriter;
import io.rdbkit.reader.KeyHeader;
import io.rdbkit.reader.ValueType;
import io.rdbkit.reader.buffer.OutputBuffer;
import io.rdbkit.reader.decode.Elements;
import io.rdbkit.reader.decode.FileHeader;
import io.rdbkit.reader.decode.RecordDecoder;
import io.rdbkit.reader.decode.StreamDecoder;
import io.rdbkit.reader.decode.StreamField;
import io.rdbkit.reader.decode.StreamNode;
import java.io.IOException;

/**
 * A row for each element, with the same columns for every type. A key that has no element to show, such as an empty
 * stream or a module's value, gets one row without any.
 */
public final class ElementCsv implements RecordWriter {
    private static final String HEADER = "database,type,key,position,field,value,score,element_expiry,expiry";

    private final CsvOutput csv;

    public ElementCsv(Outlet outlet) {
        csv = new CsvOutput(new OutputBuffer(outlet, BUFFER_LIMIT));
    }

    @Override
    public void writeStart(FileHeader header) throws IOException {
        csv.word(HEADER).endRow();
    }

    @Override
    public boolean writeKey(RecordDecoder key) throws IOException {
        long rowCount = switch (key.type()) {
            case STRING, JSON -> writeString(key);
            case LIST, SET, SORTED_SET, HASH, ARRAY, PATH_HASH -> writeElements(key);
            case STREAM -> writeStream(key);
            default -> 0;
        };
        if (rowCount == 0) {
            csv.key(key).blank().blank().blank();
            endPlainRow(key);
        }
        return true;
    }

    private long writeString(RecordDecoder key) throws IOException {
        csv.key(key).blank().blank().value(key.value().string());
        endPlainRow(key);
        return 1;
    }

    private long writeElements(RecordDecoder key) throws IOException {
        ValueType type = key.type();
        boolean mayExpire = key.value().mayHaveElementExpiries();
        long count = 0;
        for (Elements element = key.elements(); element.next(); count++) {
            csv.key(key);
            switch (type) {
                case LIST -> csv.number(count).blank().value(element.member());
                case ARRAY -> csv.unsigned(element.index()).blank().value(element.value());
                case HASH -> csv.blank().value(element.member()).value(element.value());
                case PATH_HASH ->
                    csv.value(element.path()).value(element.member()).value(element.value());
                default -> csv.blank().blank().value(element.member());
            }
            if (type == ValueType.SORTED_SET) {
                csv.score(element.score());
            } else {
                csv.blank();
            }
            csv.expiry(mayExpire ? element.expiresAtMillis() : KeyHeader.NO_EXPIRY);
            csv.expiry(key.expiresAtMillis()).endRow();
        }
        return count;
    }

    private long writeStream(RecordDecoder key) throws IOException {
        StreamDecoder stream = key.value().stream();
        long count = 0;
        for (StreamField field; (field = stream.next()) != StreamField.END; ) {
            count += field == StreamField.NODE ? writeEntries(key, stream.entries()) : 0;
        }
        return count;
    }

    private long writeEntries(RecordDecoder key, StreamNode entry) throws IOException {
        long count = 0;
        while (entry.nextEntry()) {
            for (; !entry.isDeleted() && entry.nextField(); count++) {
                csv.key(key).streamId(entry.millis(), entry.sequence());
                csv.value(entry.field()).value(entry.value());
                endPlainRow(key);
            }
        }
        return count;
    }

    /** Ends a row that has no score, and no expiry of its own. */
    private void endPlainRow(KeyHeader key) throws IOException {
        csv.blank().blank().expiry(key.expiresAtMillis()).endRow();
    }

    @Override
    public void flush() throws IOException {
        csv.flush();
    }
}
