package io.rdbkit.converter.report;

import io.rdbkit.converter.Remark;

/** A remark, in whichever command's report. */
public record StatedRemark(
        @Override String id,
        @Override boolean isWarning,
        @Override long count,
        @Override String message) implements Remark {}
