package io.rdbkit.converter.report;

import io.rdbkit.converter.Loss;
import io.rdbkit.converter.LossKind;
import io.rdbkit.reader.Bytes;
import java.util.List;

/**
 * A loss, in whichever command's report.
 *
 * @param elementCount how many fields or members of the counted keys are affected, or 0 if those were not counted
 */
public record CountedLoss(
        @Override LossKind kind,
        @Override long count,
        long elementCount,
        @Override List<Bytes> samples,
        @Override boolean isAllowed)
        implements Loss {
    public CountedLoss(LossKind kind, long count, List<Bytes> samples, boolean isAllowed) {
        this(kind, count, 0, samples, isAllowed);
    }

    @Override
    public String amount() {
        String noun = kind == LossKind.MEMBER_EXPIRIES ? "member" : "field";
        return elementCount == 0
                ? Loss.super.amount()
                : Labels.count(elementCount, noun) + " in " + Loss.super.amount();
    }
}
