package io.rdbkit.inspector.check.diff;

import io.rdbkit.converter.report.RemarkKind;

/** What a comparison leaves out. In each message {@code #} stands for the count, and {@code @} for the input or the limit. */
enum DiffNote implements RemarkKind {
    LATER_COMMANDS(true, "@ has commands after its snapshot. They are compared as bytes, not applied to the keys."),
    TRAILING_BYTES(true, "@ has # unknown bytes after its snapshot, which are not compared."),
    BASE_FILE_ONLY(
            true,
            "@ is the base of an append-only folder, and lacks the later writes. Name the folder to include them."),
    READ_ONLY_ONCE(
            false, "@ can be read only once, so changes within values are not shown. Save it to a file to see them."),
    UNEXPLAINED_VALUES(
            false,
            "Changes within values are shown for the first @ only, and not for # more. Narrow the comparison with a filter to see others.");

    private final boolean isWarning;
    private final String message;

    DiffNote(boolean isWarning, String message) {
        this.isWarning = isWarning;
        this.message = message;
    }

    @Override
    public boolean isWarning() {
        return isWarning;
    }

    @Override
    public String template() {
        return message;
    }
}
