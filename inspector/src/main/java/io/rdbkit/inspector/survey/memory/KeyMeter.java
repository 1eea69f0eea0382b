package io.rdbkit.inspector.survey.memory;

import io.rdbkit.encodings.internal.Decimal;
import io.rdbkit.reader.KeyHeader;
import io.rdbkit.reader.ValueType;
import io.rdbkit.reader.decode.Elements;
import io.rdbkit.reader.decode.RdbString;
import io.rdbkit.reader.decode.RecordDecoder;
import java.io.IOException;

/** Works out what keys cost on one server. It is not thread-safe. */
final class KeyMeter {
    private final ServerModel server;
    private final KeyCost cost = new KeyCost();
    private final ListMeter lists;
    private final CollectionMeter collections;
    private final StreamMeter streams;

    KeyMeter(ServerModel server) {
        this.server = server;
        lists = new ListMeter(server);
        collections = new CollectionMeter(server);
        streams = new StreamMeter(server);
    }

    /** Reads the current key's value. The result is valid until the next call. */
    KeyCost measure(RecordDecoder key) throws IOException {
        cost.start(server.key(key.key().length(), key.expiresAtMillis() != KeyHeader.NO_EXPIRY));
        switch (key.type()) {
            case STRING, JSON -> measureString(key);
            case LIST -> lists.measure(key, cost);
            case HASH, SET, SORTED_SET -> collections.measure(key, cost);
            case STREAM -> streams.measure(key, cost);
            case ARRAY, PATH_HASH -> sumElements(key);
            default -> takeStoredSize(key);
        }
        return cost;
    }

    private void measureString(RecordDecoder key) throws IOException {
        long length = key.value().peekStringLength();
        boolean isInteger = false;
        if (length <= Decimal.MAX_LENGTH) { // A longer string need not be expanded.
            RdbString string = key.value().string();
            length = string.length();
            isInteger = string.isInteger() || spellsInteger(string);
        }
        cost.elementCount = length;
        cost.largestElement = length;
        if (isInteger) {
            cost.finish(Encoding.INT, 0);
        } else if (server.embedsValue(length, key.key().length())) {
            cost.finish(Encoding.EMBSTR, server.embeddedValue(length, cost.byteCount));
        } else {
            cost.finish(key.type() == ValueType.JSON ? Encoding.UNKNOWN : Encoding.RAW, server.string(length));
        }
    }

    private void sumElements(RecordDecoder key) throws IOException {
        boolean hasFields = key.type() == ValueType.PATH_HASH;
        long bytes = 0;
        for (Elements elements = key.elements(); elements.next(); cost.elementCount++) {
            long fieldLength = hasFields ? elements.member().length() : 0;
            cost.sawElement(Math.max(fieldLength, elements.value().length()));
            bytes += fieldLength + elements.value().length();
        }
        cost.finish(Encoding.UNKNOWN, bytes + Long.BYTES * cost.elementCount);
    }

    private void takeStoredSize(RecordDecoder key) throws IOException {
        long start = key.input().offset();
        key.value().skip();
        cost.finish(Encoding.UNKNOWN, key.input().offset() - start);
    }

    static boolean spellsInteger(RdbString string) {
        return string.length() <= Decimal.MAX_LENGTH
                && Decimal.isCanonical(string.array(), string.offset(), (int) string.length());
    }
}
