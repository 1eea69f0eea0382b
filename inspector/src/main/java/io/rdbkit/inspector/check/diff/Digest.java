package io.rdbkit.inspector.check.diff;

import io.rdbkit.converter.spill.KeyedHash;
import io.rdbkit.reader.ByteView;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;

/**
 * Sums the hashes of a record's items, so that their order does not count. Each item is hashed whole, with its kind,
 * its name and its content, under a secret key: values that swap places change the sum, and so does an item that comes
 * twice.
 */
final class Digest extends Items {
    private final KeyedHash hash;

    /** Two longs for each generation. */
    private final long[] sums = new long[2 * (ItemKind.GENERATIONS + 1)];

    private int sumAt;

    Digest(KeyedHash hash) {
        this.hash = hash;
    }

    void clear() {
        Arrays.fill(sums, 0);
    }

    long high(int generation) {
        return sums[2 * generation];
    }

    long low(int generation) {
        return sums[2 * generation + 1];
    }

    @Override
    Items begin(ItemKind kind) {
        sumAt = 2 * kind.generation;
        hash.begin().add(kind.code());
        return this;
    }

    @Override
    Items name(ByteView string) throws IOException {
        return content(string);
    }

    @Override
    Items name(long number) {
        return content(number);
    }

    @Override
    Items content(ByteView string) throws IOException {
        add(string, hash);
        return this;
    }

    @Override
    Items content(long number) {
        hash.add(number);
        return this;
    }

    @Override
    void end() {
        hash.end();
        add(hash);
    }

    /** Adds an item that has been hashed whole under the same key, with its kind's code first. */
    void addHashed(ItemKind kind, KeyedHash item) {
        sumAt = 2 * kind.generation;
        add(item);
    }

    private void add(KeyedHash item) {
        sums[sumAt] += item.high();
        sums[sumAt + 1] += item.low();
    }

    /** Its order counts, so it is one item. */
    @Override
    long list(Members elements) throws IOException {
        long count = 0;
        begin(ItemKind.LIST_ELEMENT);
        for (ByteView element; (element = elements.next()) != null; count++) {
            add(element, hash);
        }
        end();
        return count;
    }

    @Override
    void string(ByteView string) throws IOException {
        begin(ItemKind.STRING_START).content(string).end();
    }

    @Override
    void string(InputStream in, long length) throws IOException {
        begin(ItemKind.STRING_START);
        hash.add(in, length);
        end();
    }
}
