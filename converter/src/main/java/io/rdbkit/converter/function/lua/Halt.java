package io.rdbkit.converter.function.lua;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.rdbkit.reader.Bytes;

/** Ends the check of a library. Code cannot catch it, since a server offers no {@code pcall} while it loads. */
final class Halt extends Exception {
    private static final long serialVersionUID = 1;

    final boolean isRefusal;

    private Halt(String reason, boolean isRefusal) {
        super(reason, null, false, false);
        this.isRefusal = isRefusal;
    }

    /** Every server stops here. */
    static Halt refusal(String reason) {
        return new Halt(reason, true);
    }

    /** Some server may go on from here. */
    static Halt doubt(String reason) {
        return new Halt(reason, false);
    }

    /** Text from the library, made short and inert. */
    static String quote(String latin1) {
        return "\"" + Bytes.of(latin1.getBytes(ISO_8859_1)).abbreviate(40) + "\"";
    }
}
