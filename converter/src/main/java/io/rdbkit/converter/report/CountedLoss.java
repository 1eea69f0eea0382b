package io.rdbkit.converter.report;

import io.rdbkit.converter.Loss;
import io.rdbkit.converter.LossKind;
import io.rdbkit.reader.Bytes;
import java.util.List;

/** A loss, in whichever command's report. */
public record CountedLoss(
        @Override LossKind kind,
        @Override long count,
        @Override List<Bytes> samples,
        @Override boolean isAllowed) implements Loss {}
