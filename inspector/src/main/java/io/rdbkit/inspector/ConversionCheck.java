package io.rdbkit.inspector;

import io.rdbkit.converter.ConversionReport;
import io.rdbkit.converter.ConvertOptions;
import io.rdbkit.converter.Loss;
import io.rdbkit.converter.LossKind;
import io.rdbkit.inspector.check.diff.Comparison;
import io.rdbkit.inspector.check.diff.ConvertedView;
import io.rdbkit.inspector.check.diff.Side;
import io.rdbkit.inspector.check.diff.View;
import io.rdbkit.reader.KeyFilter;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.Source;
import io.rdbkit.reader.UsageException;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;

/**
 * Proves a conversion before its output gets its name: verifies the output, and compares it with the input, allowing
 * only for what the options ask for and for the losses that the conversion reported.
 *
 * <pre>{@code
 * Converter.convert(input, output, ConversionCheck.addTo(options, input));
 * }</pre>
 *
 * <p>The conversion then throws {@link RdbException} if the output is unsound, and {@link WrongOutputException} if it
 * holds other data than it should.
 */
public final class ConversionCheck {
    private static final int LISTED_DIFFERENCES = 10;

    private ConversionCheck() {}

    /**
     * The same options with the check. Add it last, since it has to know the others.
     *
     * @throws UsageException if the input is a pipe, which the check could not read again
     */
    public static ConvertOptions addTo(ConvertOptions options, Source input) {
        boolean isMissing = input.path().filter(path -> !Files.exists(path)).isPresent();
        if (!input.canBeReadAgain() && !isMissing) {
            throw new UsageException(
                    input + " cannot be read a second time to check the output. Save it to a file first.");
        }
        return options.withCheck((output, report) -> {
            verify(Source.of(output), input, options);
            compare(Source.of(output), input, options, report);
        });
    }

    private static void verify(Source output, Source input, ConvertOptions options) throws IOException {
        VerifyOptions verifying = VerifyOptions.defaults().withThreads(options.threads());
        try {
            Verifier.verify(output, verifying);
        } catch (RdbException inOutput) {
            // Mostly it was copied from the input, whose address is of use once the output has been deleted.
            Verifier.verify(input, verifying);
            RdbException error = new RdbException(inOutput.kind(), -1, inOutput.expected(), inOutput.found());
            inOutput.key().ifPresent(key -> error.inKey(inOutput.database().orElse(0), key));
            throw error.inSource("the converted output")
                    .advise("The input is sound, so this is a fault in rdbkit. Nothing was written. Please report it.");
        }
    }

    private static void compare(Source output, Source input, ConvertOptions options, ConversionReport report)
            throws IOException {
        Set<LossKind> losses = EnumSet.noneOf(LossKind.class);
        report.losses().stream().filter(Loss::isAllowed).forEach(loss -> losses.add(loss.kind()));
        if (losses.contains(LossKind.DUPLICATE_KEYS)) {
            throw new UsageException(
                    "repeated keys were left out, so the output cannot be compared with the input key by key. Leave out --check, and run `rdbkit verify` on the output.");
        }
        List<Difference> differences = new ArrayList<>();
        // The output is taken as it is: what should have been left out must not be there.
        DiffReport result = Comparison.run(
                new Side(input, ConvertedView.of(input, options, losses)),
                new Side(output, new View(KeyFilter.all(), losses)),
                DiffOptions.defaults().withLimit(LISTED_DIFFERENCES).withThreads(options.threads()),
                differences::add);
        if (!result.isEqual()) {
            throw new WrongOutputException(result.added() + result.removed() + result.changed(), differences);
        }
    }
}
