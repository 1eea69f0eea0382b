package io.rdbkit.cli;

import io.rdbkit.inspector.MemoryOptions;
import io.rdbkit.reader.UsageException;
import java.math.BigDecimal;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The limits that make {@code memory} and {@code report} end with exit code 1. */
final class LimitOptions {
    /** Three digits after the point could as well be a group of thousands. */
    private static final String NUMBER = "(\\d{1,18}(?:\\.(?:\\d{1,2}|\\d{4,9}))?|0\\.\\d{3})\\h*";

    @Option(
            names = "--max-key-size",
            paramLabel = "SIZE",
            order = 25,
            description = "Exit with 1 if any key takes more than this, such as 10MB or 512KiB.")
    @Nullable
    String maxKeySize;

    @Option(
            names = "--max-growth",
            paramLabel = "SIZE|N%",
            order = 26,
            description = "With --since: exit with 1 if the keys have grown by more than this, such as 500MB or 10%%.")
    @Nullable
    String maxGrowth;

    MemoryOptions applyTo(MemoryOptions options) {
        if (maxKeySize != null) {
            options = options.withMaxKeyBytes(size(maxKeySize, "--max-key-size takes a size such as 10MB or 512KiB"));
        }
        if (maxGrowth == null) {
            return options;
        }
        if (options.older().isEmpty()) {
            throw new UsageException("--max-growth needs --since OLDER, the snapshot to compare with.");
        }
        Matcher percent = Pattern.compile(NUMBER + "%").matcher(maxGrowth.strip());
        return percent.matches()
                ? options.withMaxGrowthPercent(Double.parseDouble(percent.group(1)))
                : options.withMaxGrowthBytes(size(maxGrowth, "--max-growth takes a size such as 500MB, or 10%"));
    }

    /** A megabyte is a million bytes, as in the reports. */
    private static long size(String text, String expected) {
        Matcher parts = Pattern.compile(NUMBER + "(?:([kmgt])(i?)b?|b|bytes)?")
                .matcher(text.strip().toLowerCase(Locale.ROOT));
        if (!parts.matches()) {
            throw new UsageException(expected + ", not '" + text + "'.");
        }
        int power = parts.group(2) == null ? 0 : 1 + "kmgt".indexOf(parts.group(2));
        return new BigDecimal(parts.group(1))
                .multiply(BigDecimal.valueOf("i".equals(parts.group(3)) ? 1024 : 1000)
                        .pow(power))
                .min(BigDecimal.valueOf(Long.MAX_VALUE))
                .longValue();
    }
}
