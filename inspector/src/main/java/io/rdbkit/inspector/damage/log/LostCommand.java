package io.rdbkit.inspector.damage.log;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.resync.Image;
import java.io.IOException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Says what can still be read of the first command in a gap. */
final class LostCommand {
    private static final int READ_BYTES = 400;
    private static final int SHOWN_BYTES = 60;
    private static final Pattern START =
            Pattern.compile("\\*\\d+\\r*\\n\\$\\d+\\r*\\n([!-~]{1,30})\\r*\\n(?:\\$\\d+\\r*\\n([^\\r\\n]*)\\r*\\n)?");

    private LostCommand() {}

    /** Words such as {@code , from SET "user:1" on}, or none. */
    static String describe(Image image, long start, long end) throws IOException {
        Matcher command =
                START.matcher(new String(image.bytes(start, (int) Math.min(READ_BYTES, end - start)), ISO_8859_1));
        if (!command.lookingAt()) {
            return "";
        }
        String first = command.group(2);
        String argument = first == null
                ? ""
                : " \"" + Bytes.of(first.getBytes(ISO_8859_1)).abbreviate(SHOWN_BYTES) + "\"";
        return ", from " + Bytes.of(command.group(1)) + argument + " on";
    }
}
