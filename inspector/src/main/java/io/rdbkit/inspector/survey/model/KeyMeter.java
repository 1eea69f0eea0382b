package io.rdbkit.inspector.survey.model;

import io.rdbkit.encodings.internal.Decimal;
import io.rdbkit.reader.KeyHeader;
import io.rdbkit.reader.ValueType;
import io.rdbkit.reader.buffer.BulkOutputStream;
import io.rdbkit.reader.decode.Elements;
import io.rdbkit.reader.decode.RdbString;
import io.rdbkit.reader.decode.RecordDecoder;
import java.io.IOException;
import java.util.List;

/** Works out what keys cost on one server. It is not thread-safe. */
public final class KeyMeter {
    private final ServerModel server;
    private final KeyCost cost = new KeyCost();
    private final ListMeter lists;
    private final CollectionMeter collections;
    private final StreamMeter streams;
    private final ArrayMeter arrays;

    private KeyMeter(ServerModel server) {
        this.server = server;
        lists = new ListMeter(server);
        collections = new CollectionMeter(server);
        streams = new StreamMeter(server);
        arrays = new ArrayMeter(server);
    }

    /** A meter for each server. */
    public static KeyMeter[] forEach(List<ServerModel> servers) {
        return servers.stream().map(KeyMeter::new).toArray(KeyMeter[]::new);
    }

    /** Reads the current key's value, once for each meter. */
    public static void measure(RecordDecoder key, KeyMeter[] meters) throws IOException {
        if (meters.length > 1) {
            key.value().hold();
        }
        meters[0].measure(key);
        for (int i = 1; i < meters.length; i++) {
            key.value().rewind();
            meters[i].measure(key);
        }
    }

    /** What the last key costs. It is valid until the next is measured. */
    public KeyCost cost() {
        return cost;
    }

    private void measure(RecordDecoder key) throws IOException {
        cost.clear();
        long nameLength = key.key().length();
        boolean expires = key.expiresAtMillis() != KeyHeader.NO_EXPIRY;
        if (key.type() == ValueType.STRING || key.type() == ValueType.JSON) {
            measureString(key, nameLength, expires);
            return;
        }
        server.key(cost.bytes, nameLength, expires);
        switch (key.type()) {
            case LIST -> lists.measure(key, cost);
            case HASH, SET, SORTED_SET -> collections.measure(key, cost);
            case STREAM -> streams.measure(key, cost);
            case ARRAY -> arrays.measure(key, cost);
            case PATH_HASH -> sumElements(key);
            default -> takeStoredSize(key);
        }
    }

    private void measureString(RecordDecoder key, long nameLength, boolean expires) throws IOException {
        long length = key.value().peekStringLength();
        RdbString string = length <= Decimal.MAX_LENGTH ? key.value().string() : null; // No longer one is an integer.
        length = string == null ? length : string.length();
        cost.elementCount = length;
        cost.largestElement = length;
        if (string != null && spellsInteger(string)) {
            server.integerKey(cost.bytes, nameLength, expires, integerOf(string));
            cost.encoding = Encoding.INT;
        } else {
            Encoding encoding = server.stringKey(cost.bytes, nameLength, expires, length);
            cost.encoding = key.type() == ValueType.JSON ? Encoding.UNKNOWN : encoding;
        }
    }

    private void sumElements(RecordDecoder key) throws IOException {
        for (Elements elements = key.elements(); elements.next(); cost.elementCount++) {
            cost.sawElement(
                    Math.max(elements.member().length(), elements.value().length()));
            cost.bytes.add(elements.member().length() + elements.value().length() + ServerModel.POINTER);
        }
        cost.encoding = Encoding.UNKNOWN;
    }

    private void takeStoredSize(RecordDecoder key) throws IOException {
        // Skipping would be cheaper, but it lets go of a value that is held for the next meter.
        key.value().copyTo(new BulkOutputStream() {
            @Override
            public void write(byte[] bytes, int offset, int length) {
                cost.bytes.add(length);
            }
        });
        cost.encoding = Encoding.UNKNOWN;
    }

    static boolean spellsInteger(RdbString string) {
        return string.isInteger()
                || (string.length() <= Decimal.MAX_LENGTH
                        && Decimal.isCanonical(string.array(), string.offset(), (int) string.length()));
    }

    /** The value of a string that {@linkplain #spellsInteger spells an integer}. */
    static long integerOf(RdbString string) {
        return string.isInteger()
                ? string.integer()
                : Decimal.parse(string.array(), string.offset(), (int) string.length());
    }
}
