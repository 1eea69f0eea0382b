package io.rdbkit.converter;

import io.rdbkit.converter.report.ReportJson;

/** Something that a user should hear of, though no data is lost by it. Do not implement this interface. */
public interface Remark {
    /** A stable name for programs, such as {@code module-data}. */
    String id();

    /** Whether it may keep the output from loading, or from holding what the user expects. */
    boolean isWarning();

    /** How many keys or records it concerns. */
    long count();

    /** A sentence for people. Its wording may change. */
    String message();

    /** This remark as one JSON object, as in the command's reports. */
    default String toJson() {
        return ReportJson.toJson(this, ReportJson::writeRemark);
    }
}
