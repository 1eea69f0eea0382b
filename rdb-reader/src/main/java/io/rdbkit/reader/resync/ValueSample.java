package io.rdbkit.reader.resync;

import io.rdbkit.reader.decode.Elements;
import io.rdbkit.reader.decode.Limits;
import io.rdbkit.reader.decode.NodeDecoder;
import io.rdbkit.reader.decode.PackedNode;
import io.rdbkit.reader.decode.RdbString;
import io.rdbkit.reader.decode.RecordDecoder;
import io.rdbkit.reader.decode.StreamDecoder;
import io.rdbkit.reader.decode.StreamField;
import io.rdbkit.reader.decode.ValueReader;
import java.io.IOException;

/** Decodes the first part of a value, to see whether it could have come about by accident. */
final class ValueSample {
    private static final int MAX_ELEMENTS = 512;

    /** One random byte in three is printable, so twelve in a row come once in 150,000 tries. */
    private static final int TEXT_BYTES = 12;

    private Probe.Evidence evidence = Probe.Evidence.NONE;
    private long expandedByteCount;
    private int textByteCount;
    private boolean textEnded;

    void take(RecordDecoder decoder) throws IOException {
        switch (decoder.storedType().layout().shape()) {
            case STRING -> takeString(decoder.value());
            case PACKED, NODES, TAGGED_NODES -> takeNode(decoder.value().nodes());
            case ROWS -> takeRows(decoder.elements());
            case STREAM -> takeStream(decoder.value().stream());
            default -> {}
        }
    }

    private void takeString(ValueReader value) throws IOException {
        if (value.peekStringLength() <= Limits.MAX_ELEMENT_BYTES_IN_MEMORY) {
            note(value.string());
        }
    }

    private void takeNode(NodeDecoder nodes) throws IOException {
        if (!nodes.nextNode()) {
            evidence = Probe.Evidence.BROKEN;
        } else if (!nodes.isPlainNode()) {
            walk(nodes.node());
        }
    }

    private void takeStream(StreamDecoder stream) throws IOException {
        stream.next();
        if (stream.number() > 0 && stream.next() == StreamField.NODE_ID && stream.next() == StreamField.NODE) {
            walk(stream.node());
        }
    }

    private void walk(PackedNode node) throws IOException {
        if (node.string().length() <= Limits.MAX_ELEMENT_BYTES_IN_MEMORY) {
            expandedByteCount += node.string().length();
            node.open();
            while (node.next("entry")) {
                evidence = Probe.Evidence.STRUCTURE;
            }
        }
    }

    private void takeRows(Elements rows) throws IOException {
        int count = 0;
        while (count < MAX_ELEMENTS && expandedByteCount < Window.REACH && rows.next()) {
            count++;
            if (rows.hasMember()) {
                note(rows.member());
            }
            if (rows.hasValue()) {
                note(rows.value());
            }
        }
        if (count == 0) {
            evidence = Probe.Evidence.BROKEN;
        }
    }

    private void note(RdbString string) {
        if (string.form() == RdbString.Form.LZF) {
            expandedByteCount += string.length();
            evidence = Probe.Evidence.REAL_START;
        } else if (string.form() == RdbString.Form.RAW && string.isInMemory()) {
            for (int i = 0; i < string.length() && !textEnded; i++) {
                textEnded = !BytePairs.isPrintable(string.array()[string.offset() + i]);
                if (!textEnded && ++textByteCount == TEXT_BYTES) {
                    evidence = Probe.Evidence.REAL_START;
                    textEnded = true;
                }
            }
        }
    }

    Probe.Evidence evidence() {
        return evidence;
    }

    long expandedByteCount() {
        return expandedByteCount;
    }
}
