package io.rdbkit.reader.decode;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The major and minor version of the server that a snapshot names as its writer. */
public record Release(int major, int minor) {
    /** Ports add to the three numbers, as in 5.0.14.1 for Windows. */
    private static final Pattern VERSION = Pattern.compile("(\\d{1,3})\\.(\\d{1,3})\\.\\d");

    /** What a file that names no version stands for. It is older than any release. */
    public static final Release UNKNOWN = new Release(0, 0);

    static Release parse(String version) {
        Matcher parts = VERSION.matcher(version);
        return parts.lookingAt()
                ? new Release(Integer.parseInt(parts.group(1)), Integer.parseInt(parts.group(2)))
                : UNKNOWN;
    }

    public boolean is(int majorVersion, int minorVersion) {
        return major == majorVersion && minor == minorVersion;
    }
}
