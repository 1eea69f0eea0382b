package io.rdbkit.reader.decode;

/** One part of a collection's element, and how a plain collection stores it. A packed one stores each as an entry. */
public enum RowField {
    MEMBER("member", Part.MEMBER),
    FIELD("field", Part.MEMBER),
    VALUE("value", Part.VALUE),
    /** A length byte and text. The lengths 253, 254 and 255 stand for NaN, infinity and its negative. */
    TEXT_SCORE("score", Part.SCORE),
    BINARY_SCORE("score", Part.SCORE),
    /** A length field, with 0 for none. */
    EXPIRY_OR_ZERO("field expiry", Part.EXPIRY),
    /** A length field: one more than the distance from the value's earliest expiry, or 0 for none. */
    RELATIVE_EXPIRY("field expiry after the earliest", Part.EXPIRY),
    /** 64 bits, with -1 for none. */
    BINARY_EXPIRY("field expiry", Part.EXPIRY),
    /** A string: seconds since Dragonfly's own epoch, or -1 for none. */
    DRAGONFLY_EXPIRY("member expiry", Part.EXPIRY),
    INDEX("index", Part.INDEX),
    /** A tag, then a string (0 and 3), a 64-bit integer (1) or a double (2). */
    TAGGED_VALUE("value", Part.VALUE);

    /** What a column means to a caller. */
    enum Part {
        MEMBER,
        VALUE,
        SCORE,
        EXPIRY,
        INDEX
    }

    final String label;
    final Part part;

    RowField(String label, Part part) {
        this.label = label;
        this.part = part;
    }
}
