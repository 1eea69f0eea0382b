package io.rdbkit.inspector;

import io.rdbkit.converter.ConversionReport;
import io.rdbkit.converter.ConvertOptions;
import io.rdbkit.converter.OutputCheck;
import io.rdbkit.converter.SplitReport;
import io.rdbkit.inspector.check.diff.Comparison;
import io.rdbkit.inspector.check.diff.Expectation;
import io.rdbkit.inspector.check.diff.Side;
import io.rdbkit.inspector.check.diff.StoredSum;
import io.rdbkit.inspector.check.log.KeptCommandsCheck;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.Source;
import io.rdbkit.reader.UsageException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.apache.commons.io.function.IORunnable;

/**
 * Proves a conversion, a merge or a split before its outputs get their names: verifies them, and compares them with the
 * inputs, allowing only for what the options ask for and for the losses that were reported.
 *
 * <pre>{@code
 * Converter.convert(input, output, ConversionCheck.addTo(options, input));
 * }</pre>
 *
 * <p>The conversion then throws {@link RdbException} if an output is unsound, and {@link WrongOutputException} if it
 * holds other data than it should.
 */
public final class ConversionCheck {
    private static final int LISTED_DIFFERENCES = 10;
    private static final Set<String> PACKED = Set.of("ziplist", "listpack", "quicklist-ziplist", "quicklist");

    private ConversionCheck() {}

    /**
     * The same options with the check, for a conversion or a split. Add it last, since it has to know the others.
     *
     * @throws UsageException if the input is a pipe, which the check could not read again
     */
    public static ConvertOptions addTo(ConvertOptions options, Source input) {
        return addTo(options, List.of(input));
    }

    /** The same for a merge of these inputs, in this order. */
    public static ConvertOptions addTo(ConvertOptions options, List<Source> inputs) {
        for (Source input : inputs) {
            boolean isMissing = input.path().filter(path -> !Files.exists(path)).isPresent();
            if (!input.canBeReadAgain() && !isMissing) {
                throw new UsageException(
                        input + " cannot be read a second time to check the output. Save it to a file first.");
            }
        }
        return options.withCheck(new Check(options, List.copyOf(inputs)));
    }

    private record Check(ConvertOptions options, List<Source> inputs) implements OutputCheck {
        @Override
        public void check(Path output, ConversionReport report) throws IOException {
            Expectation expected = new Expectation(options, report, List.of());
            if (options.keepsCommands()) {
                verify(() -> Verifier.verify(output, verifying()));
                KeptCommandsCheck.Snapshots snapshots = KeptCommandsCheck.run(inputs.get(0), Source.of(output), report);
                prove(List.of(snapshots.input()), List.of(snapshots.output()), expected, report, true);
            } else {
                prove(inputs, List.of(Source.of(output)), expected, report, false);
            }
        }

        @Override
        public void checkParts(List<Path> outputs, SplitReport report) throws IOException {
            Expectation expected = new Expectation(options, report.total(), report.parts());
            prove(inputs, outputs.stream().map(Source::of).toList(), expected, report.total(), false);
        }

        private void prove(
                List<Source> snapshots,
                List<Source> outputs,
                Expectation expected,
                ConversionReport report,
                boolean isVerified)
                throws IOException {
            StoredSum sum = keptStoredOrder(report) ? new StoredSum(options.threads()) : null;
            List<Side> after = new ArrayList<>();
            for (Source output : outputs) {
                Side side = expected.output(output, after.size());
                after.add(side);
                if (sum != null && isVerified) {
                    sum.addOutput(side);
                } else if (sum != null) {
                    verify(() -> sum.verifyAndAddOutput(side));
                } else if (!isVerified) {
                    verify(() -> Verifier.verify(output, verifying()));
                }
            }
            List<Side> before = expected.inputs(snapshots);
            if (sum != null) {
                for (Side input : before) {
                    sum.addInput(input);
                }
            }
            if (sum == null || !sum.isBalanced()) {
                compare(before, after);
            }
        }

        private void compare(List<Side> before, List<Side> after) throws IOException {
            List<Difference> differences = new ArrayList<>();
            DiffOptions listing =
                    DiffOptions.defaults().withLimit(LISTED_DIFFERENCES).withThreads(options.threads());
            DiffReport result = Comparison.run(before, after, listing, differences::add);
            if (!result.isEqual()) {
                throw new WrongOutputException(result.added() + result.removed() + result.changed(), differences);
            }
        }

        /** Whether values should have been at most moved between ziplists and listpacks, entry for entry. */
        private boolean keptStoredOrder(ConversionReport report) {
            return options.masking().isEmpty()
                    && options.transform().isEmpty()
                    && !options.scrubs()
                    && report.reencodings().stream()
                            .allMatch(change -> PACKED.contains(change.from()) && PACKED.contains(change.to()));
        }

        private VerifyOptions verifying() {
            return VerifyOptions.defaults().withThreads(options.threads());
        }

        private void verify(IORunnable verification) throws IOException {
            try {
                verification.run();
            } catch (RdbException inOutput) {
                // Mostly it was copied from an input, whose address is of use once the output has been deleted.
                for (Source input : inputs) {
                    Verifier.verify(input, verifying());
                }
                RdbException error = new RdbException(inOutput.kind(), -1, inOutput.expected(), inOutput.found());
                inOutput.key().ifPresent(key -> error.inKey(inOutput.database().orElse(0), key));
                throw error.inSource("the converted output")
                        .advise(
                                "The input is sound, so this is a fault in rdbkit. Please report it. Nothing was written.");
            }
        }
    }
}
