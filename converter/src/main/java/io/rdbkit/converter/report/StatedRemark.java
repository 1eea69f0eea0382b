package io.rdbkit.converter.report;

import io.rdbkit.converter.Remark;
import java.util.Locale;

/** A remark, in whichever command's report. */
public record StatedRemark(
        @Override String id,
        @Override boolean isWarning,
        @Override long count,
        @Override String message) implements Remark {
    /** The remark for a constant in a table of them. In its template, {@code #} is the count and {@code @} the detail. */
    public static Remark of(Enum<?> kind, boolean isWarning, String template, long count, String detail) {
        String message = template.replace("#", Long.toString(count)).replace("@", detail);
        return new StatedRemark(kind.name().toLowerCase(Locale.ROOT).replace('_', '-'), isWarning, count, message);
    }
}
