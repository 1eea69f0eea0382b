package io.rdbkit.inspector.check.diff;

import io.rdbkit.converter.ConversionReport;
import io.rdbkit.converter.ConvertOptions;
import io.rdbkit.converter.DuplicatePolicy;
import io.rdbkit.converter.FlagValues;
import io.rdbkit.converter.Loss;
import io.rdbkit.converter.LossKind;
import io.rdbkit.converter.SplitReport;
import io.rdbkit.converter.Target;
import io.rdbkit.converter.edit.LibraryChoice;
import io.rdbkit.reader.RecordKind;
import io.rdbkit.reader.Source;
import io.rdbkit.reader.decode.Limits;
import io.rdbkit.reader.decode.RecordDecoder;
import java.io.IOException;
import java.util.ArrayList;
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

    /** The inputs, in their order, each seen as the output should be. */
    public List<Side> inputs(List<Source> sources) throws IOException {
        LibraryChoice libraries = losses.contains(LossKind.DUPLICATE_FUNCTIONS) ? chooseLibraries(sources) : null;
        List<Side> sides = new ArrayList<>();
        for (Source source : sources) {
            try (RecordDecoder file = Side.reopen(source)) {
                sides.add(new Side(source, new ConvertedView(this, sides.size(), file.header(), libraries)));
            }
        }
        return sides;
    }

    /** Whether a library is kept depends on those of every input, so this takes a pass of its own. */
    private LibraryChoice chooseLibraries(List<Source> sources) throws IOException {
        LibraryChoice libraries = new LibraryChoice();
        for (int i = 0; i < sources.size(); i++) {
            try (RecordDecoder file = Side.reopen(sources.get(i));
                    View view = new ConvertedView(this, i, file.header(), null)) {
                while (file.next()) {
                    if (file.kind() == RecordKind.FUNCTION && view.includesRecord(file)) {
                        libraries.meet(file);
                    }
                }
            }
        }
        if (options.duplicatePolicy() == DuplicatePolicy.LAST) {
            libraries.preferLast();
        }
        return libraries;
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
