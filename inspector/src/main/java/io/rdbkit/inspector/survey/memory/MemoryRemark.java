package io.rdbkit.inspector.survey.memory;

import io.rdbkit.converter.report.RemarkKind;

/** What an estimate leaves out or only guesses, and the limits that it can exceed. */
enum MemoryRemark implements RemarkKind {
    UNKNOWN_LAYOUT(false, "Keys whose layout in memory is not known, and which count with just their data: #."),
    BORROWED_MODEL(false, "The figures for @ are those of the nearest release that has been measured."),
    COMPRESSED_LISTS(false, "Lists count at their full size, although list-compress-depth makes long ones smaller."),
    NO_CLUSTER_MODE(
            false,
            "The # inputs count as servers that are not in cluster mode. With the setting cluster-enabled=yes, used_memory includes its tables."),
    OLDER_IS_NEWER(true, "The snapshot that growth is measured from was written after the input. Are they swapped?"),
    KEY_SIZE(true, "@"),
    GROWTH(true, "@");

    private final boolean isWarning;
    private final String template;

    MemoryRemark(boolean isWarning, String template) {
        this.isWarning = isWarning;
        this.template = template;
    }

    @Override
    public boolean isWarning() {
        return isWarning;
    }

    @Override
    public String template() {
        return template;
    }
}
