package io.rdbkit.inspector.check.diff;

import io.rdbkit.converter.ConversionReport;
import io.rdbkit.converter.ConvertOptions;
import io.rdbkit.converter.FlagValues;
import io.rdbkit.converter.Loss;
import io.rdbkit.converter.LossKind;
import io.rdbkit.converter.SplitReport;
import io.rdbkit.converter.Target;
import io.rdbkit.reader.Source;
import io.rdbkit.reader.decode.Limits;
import io.rdbkit.reader.decode.RecordDecoder;
import java.io.IOException;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * What a conversion says that it did, for the views by which its inputs and outputs are compared.
 *
 * @param losses the kinds that were both allowed and reported
 * @param parts the parts of a split, and otherwise none
 * @param timing for an output that is a running server, in which things expire
 */
public record Expectation(
        ConvertOptions options, Target target, Set<LossKind> losses, List<SplitReport.Part> parts, Timing timing) {
    public Expectation(ConvertOptions options, ConversionReport report, List<SplitReport.Part> parts) {
        this(
                options,
                report.target(),
                report.losses().stream().filter(Loss::isAllowed).map(Loss::kind).collect(Collectors.toSet()),
                parts);
    }

    public Expectation(ConvertOptions options, Target target, Set<LossKind> losses, List<SplitReport.Part> parts) {
        this(options, target, losses, parts, Timing.NONE);
    }

    /** The input with this number, seen as the output should be. */
    public Side input(Source source, int number) throws IOException {
        try (RecordDecoder file = Side.reopen(source)) {
            return new Side(source, new ConvertedView(this, number, file.header()));
        }
    }

    /** The output with this number. */
    public Side output(Source source, int number) {
        return new Side(source, new WrittenView(this, number));
    }

    /** The slots of a part, or all of them where the split is by database. */
    static BitSet slotsOf(SplitReport.Part part) {
        return FlagValues.slots(part.slots().orElse("0-" + (Limits.SLOT_COUNT - 1)), "a part");
    }
}
