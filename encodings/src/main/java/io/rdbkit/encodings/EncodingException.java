package io.rdbkit.encodings;

/** Bytes that are not a valid ziplist, listpack, zipmap, intset or LZF stream. */
public final class EncodingException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final int offset;
    private final String expected;
    private final String found;

    /** Describes damage at {@code offset} bytes from the start of the structure. */
    public EncodingException(int offset, String expected, String found) {
        super("at byte " + offset + ": expected " + expected + ", found " + found);
        this.offset = offset;
        this.expected = expected;
        this.found = found;
    }

    /** Bytes from the start of the structure to the damage. */
    public int offset() {
        return offset;
    }

    /** What a valid structure has there. */
    public String expected() {
        return expected;
    }

    /** What is there instead. */
    public String found() {
        return found;
    }
}
