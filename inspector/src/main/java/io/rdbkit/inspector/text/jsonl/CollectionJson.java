package io.rdbkit.inspector.text.jsonl;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.rdbkit.reader.KeyHeader;
import io.rdbkit.reader.ValueType;
import io.rdbkit.reader.decode.Elements;
import io.rdbkit.reader.decode.RdbString;
import java.io.IOException;
import java.util.Arrays;

/** The values that are rows of elements. An element is written in its short form unless it needs the long one. */
final class CollectionJson {
    private static final byte[] PLACEHOLDER = Jsonl.PLACEHOLDER.getBytes(US_ASCII);

    private final JsonOutput json;
    private boolean mayExpire;

    CollectionJson(JsonOutput json) {
        this.json = json;
    }

    /** Writes the current element and all that follow. */
    void write(ValueType type, Elements elements, boolean mayHaveExpiries) throws IOException {
        mayExpire = mayHaveExpiries;
        switch (type) {
            case LIST, SET -> writeMembers(elements);
            case SORTED_SET -> writeSortedSet(elements);
            case HASH -> writeHash(elements);
            case ARRAY -> writeArray(elements);
            case PATH_HASH -> writePathHash(elements);
            default -> throw new IllegalArgumentException(type.label());
        }
    }

    private void writeMembers(Elements elements) throws IOException {
        json.open('[');
        do {
            long expiry = expiryOf(elements);
            if (expiry == KeyHeader.NO_EXPIRY) {
                json.bytes(elements.member());
            } else {
                json.open('{').name(Field.MEMBER).bytes(elements.member());
                endLongForm(expiry);
            }
        } while (elements.next());
        json.close(']');
    }

    private void writeSortedSet(Elements elements) throws IOException {
        json.open('[');
        do {
            long expiry = expiryOf(elements);
            if (expiry == KeyHeader.NO_EXPIRY) {
                json.open('[').bytes(elements.member());
                json.score(elements.score());
                json.close(']');
            } else {
                json.open('{').name(Field.MEMBER).bytes(elements.member());
                json.name(Field.SCORE).score(elements.score());
                endLongForm(expiry);
            }
        } while (elements.next());
        json.close(']');
    }

    private void writeHash(Elements elements) throws IOException {
        json.open('{');
        long position = 0;
        do {
            writeField(elements, position++);
        } while (elements.next());
        json.close('}');
    }

    private void writeField(Elements element, long position) throws IOException {
        RdbString field = element.member();
        long expiry = expiryOf(element);
        boolean isOwnName =
                field.length() <= Jsonl.MAX_NAME_BYTES && !looksLikePlaceholder(field) && json.tryName(field);
        if (isOwnName && expiry == KeyHeader.NO_EXPIRY) {
            json.bytes(element.value());
            return;
        }
        if (isOwnName) {
            json.open('{');
        } else {
            json.name(Jsonl.PLACEHOLDER + position).open('{').name(Field.FIELD).bytes(field);
        }
        json.name(Field.VALUE).bytes(element.value());
        endLongForm(expiry);
    }

    private static boolean looksLikePlaceholder(RdbString field) {
        int start = field.offset();
        return field.length() > PLACEHOLDER.length
                && field.array()[start + PLACEHOLDER.length - 1] == ':'
                && Arrays.equals(field.array(), start, start + PLACEHOLDER.length, PLACEHOLDER, 0, PLACEHOLDER.length);
    }

    private void writeArray(Elements elements) throws IOException {
        json.open('{');
        if (elements.insertIndex() != -1) {
            json.name(Field.INSERT_INDEX).unsigned(elements.insertIndex());
        }
        json.name(Field.ELEMENTS).open('[');
        do {
            json.open('[').unsigned(elements.index());
            json.bytes(elements.value());
            json.close(']');
        } while (elements.next());
        json.close(']').close('}');
    }

    private void writePathHash(Elements elements) throws IOException {
        json.open('[');
        for (boolean more = true; more; ) {
            long pathOffset = elements.path().fileOffset();
            json.open('{').name(Field.PATH).bytes(elements.path());
            json.name(Field.FIELDS).open('{');
            long position = 0;
            do {
                writeField(elements, position++);
                more = elements.next();
            } while (more && elements.path().fileOffset() == pathOffset);
            json.close('}').close('}');
        }
        json.close(']');
    }

    private long expiryOf(Elements element) throws IOException {
        return mayExpire ? element.expiresAtMillis() : KeyHeader.NO_EXPIRY;
    }

    private void endLongForm(long expiry) throws IOException {
        if (expiry != KeyHeader.NO_EXPIRY) {
            json.name(Field.EXPIRES_AT_MS).integer(expiry);
        }
        json.close('}');
    }
}
