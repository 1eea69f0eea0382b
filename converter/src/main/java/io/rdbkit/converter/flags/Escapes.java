package io.rdbkit.converter.flags;

import io.rdbkit.reader.Bytes;
import java.io.ByteArrayOutputStream;
import java.util.HexFormat;

/** The escapes by which text names any bytes: {@code \xHH}, and two backslashes for one. */
public final class Escapes {
    private Escapes() {}

    /** With {@code keepsBackslashes}, for a glob, each byte that was escaped keeps one backslash before it. */
    public static Bytes remove(byte[] typed, boolean keepsBackslashes) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        for (int at = 0; at < typed.length; at++) {
            boolean escapes = typed[at] == '\\' && at + 1 < typed.length;
            boolean isByte = escapes
                    && typed[at + 1] == 'x'
                    && at + 3 < typed.length
                    && HexFormat.isHexDigit(typed[at + 2])
                    && HexFormat.isHexDigit(typed[at + 3]);
            boolean isBackslash = escapes && typed[at + 1] == '\\';
            if (keepsBackslashes && (isByte || isBackslash)) {
                bytes.write('\\');
            }
            bytes.write(
                    isByte
                            ? HexFormat.fromHexDigit(typed[at + 2]) << 4 | HexFormat.fromHexDigit(typed[at + 3])
                            : typed[at]);
            at += isByte ? 3 : isBackslash ? 1 : 0;
        }
        return Bytes.of(bytes.toByteArray());
    }
}
