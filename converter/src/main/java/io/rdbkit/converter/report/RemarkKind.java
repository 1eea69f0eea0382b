package io.rdbkit.converter.report;

import io.rdbkit.converter.Remark;

/** A row in a command's table of remarks. An enum has {@link #name()} and {@link #ordinal()} already. */
public interface RemarkKind {
    /** The remark's ID, spelt as a constant. */
    String name();

    /** Where it comes in a report. */
    default int ordinal() {
        return 0;
    }

    boolean isWarning();

    /** The message, in which {@code #} stands for the count and {@code @} for the detail: names, or else an offset. */
    String template();

    default Remark toRemark(long count, String detail) {
        String message = template().replace("#", Long.toString(count)).replace("@", detail);
        return new StatedRemark(Labels.of(name()), isWarning(), count, message);
    }
}
