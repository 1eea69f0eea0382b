package io.rdbkit.inspector.damage.explain;

import io.rdbkit.reader.Bytes;
import java.time.Instant;

/** Numbers and bytes as a meaning spells them. */
final class Words {
    private Words() {}

    static String count(long number, String noun) {
        return Long.toUnsignedString(number) + " " + noun + (number == 1 ? "" : "s");
    }

    static String quoted(Bytes bytes) {
        return "\"" + bytes + "\"";
    }

    static String time(long millis) {
        return millis + ": " + Instant.ofEpochMilli(millis);
    }

    /** A meaning with a remark after it, if there is one. */
    static String noted(String meaning, String note) {
        return note.isEmpty() ? meaning : meaning + " (" + note + ")";
    }
}
