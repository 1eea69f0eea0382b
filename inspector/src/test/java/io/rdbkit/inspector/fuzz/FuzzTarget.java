package io.rdbkit.inspector.fuzz;

import io.rdbkit.fixtures.RdbBuilder;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.Source;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/**
 * What Jazzer calls. An input's last byte picks the target and the one before it a variation, such as the server to
 * convert for. Only {@link RdbException} may come out of the product; anything else is a finding.
 */
public enum FuzzTarget {
    CURSORS(EncodingChecks::cursors),
    LZF(EncodingChecks::lzf),
    READER(ReaderChecks::pullAndScanAgree),
    CONVERT(CommandChecks::convert),
    EXPLAIN(CommandChecks::explain),
    REPORTS(CommandChecks::reports),
    VERIFY(CommandChecks::verify),
    IMPORT(CommandChecks::importJsonl),
    SALVAGE(CommandChecks::salvage),
    LUA(CommandChecks::lua),
    LOG(LogChecks::commands);

    interface Check {
        void run(byte[] input, int variation) throws IOException;
    }

    /** More than one makes a run unrepeatable. */
    static final int THREADS = Integer.getInteger("fuzz.threads", 1);

    private static final List<FuzzTarget> ALL = List.of(values());
    private static final String ONLY = System.getProperty("fuzz.target", "");

    @SuppressWarnings("ImmutableEnumChecker") // Each is a static method.
    private final Check check;

    FuzzTarget(Check check) {
        this.check = check;
    }

    public static void fuzzerTestOneInput(byte[] data) throws IOException {
        if (data.length >= 2) {
            FuzzTarget target = ONLY.isEmpty()
                    ? ALL.get((data[data.length - 1] & 0xFF) % ALL.size())
                    : valueOf(ONLY.toUpperCase(Locale.ROOT));
            target.run(Arrays.copyOf(data, data.length - 2), data[data.length - 2] & 0xFF);
        }
    }

    void run(byte[] input, int variation) throws IOException {
        try {
            check.run(input, variation);
        } catch (RdbException refusal) {
            checkInert(refusal.getMessage());
        }
    }

    /** The bytes that make Jazzer run this target. */
    byte[] seed(byte[] input, int variation) {
        return new RdbBuilder().raw(input).u8(variation, ALL.indexOf(this)).bytes();
    }

    static Source source(byte[] input) {
        return Source.of(new ByteArrayInputStream(input), "input");
    }

    static void checkInert(String text) {
        check(text.chars().noneMatch(Character::isISOControl), "a control character is shown raw");
    }

    static void check(boolean holds, String otherwise) {
        if (!holds) {
            throw new AssertionError(otherwise);
        }
    }
}
