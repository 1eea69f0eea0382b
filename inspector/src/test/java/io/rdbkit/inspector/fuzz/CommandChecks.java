package io.rdbkit.inspector.fuzz;

import static io.rdbkit.inspector.fuzz.FuzzTarget.check;
import static io.rdbkit.inspector.fuzz.FuzzTarget.source;

import io.rdbkit.converter.ConvertOptions;
import io.rdbkit.converter.Converter;
import io.rdbkit.converter.Destination;
import io.rdbkit.converter.LossKind;
import io.rdbkit.converter.Target;
import io.rdbkit.converter.function.lua.LibraryLoad;
import io.rdbkit.inspector.Describer;
import io.rdbkit.inspector.DiffOptions;
import io.rdbkit.inspector.Differ;
import io.rdbkit.inspector.ExplainOptions;
import io.rdbkit.inspector.Explanation;
import io.rdbkit.inspector.ExportFormat;
import io.rdbkit.inspector.ExportOptions;
import io.rdbkit.inspector.Exporter;
import io.rdbkit.inspector.Importer;
import io.rdbkit.inspector.InfoOptions;
import io.rdbkit.inspector.MemoryEstimator;
import io.rdbkit.inspector.MemoryOptions;
import io.rdbkit.inspector.SalvageOptions;
import io.rdbkit.inspector.Salvager;
import io.rdbkit.inspector.Verifier;
import io.rdbkit.inspector.VerifyOptions;
import io.rdbkit.inspector.damage.explain.Explained;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.RdbReader;
import io.rdbkit.reader.source.SnapshotStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.EnumSet;
import java.util.List;

/** The library calls behind the commands. */
final class CommandChecks {
    private static final List<Explanation.Format> FORMATS = List.of(Explanation.Format.values());

    private static final VerifyOptions VERIFY = VerifyOptions.defaults().withThreads(FuzzTarget.THREADS);

    private CommandChecks() {}

    /** Whatever is written can be framed again. Values that are only copied may be as damaged as they came. */
    static void convert(byte[] input, int variation) throws IOException {
        byte[] output = converted(input, variation);
        try (RdbReader reader = RdbReader.open(source(output))) {
            while (reader.next()) {
                // Moving on passes over the value.
            }
        } catch (RdbException fault) {
            throw new AssertionError("the output cannot be read", fault);
        }
    }

    /** A file that passes still passes once it is converted. */
    static void verify(byte[] input, int variation) throws IOException {
        Verifier.verify(source(input), VERIFY);
        byte[] output;
        try {
            output = converted(input, variation);
        } catch (RdbException refusal) {
            check(refusal.kind() == RdbException.Kind.LIMIT, "convert refuses what passed: " + refusal.getMessage());
            return;
        }
        checkPasses(output);
    }

    static void importJsonl(byte[] input, int variation) throws IOException {
        ByteArrayOutputStream output = new ByteArrayOutputStream();
        Importer.importJsonl(source(input), Destination.of(output, "output"), options(variation));
        checkPasses(output.toByteArray());
    }

    static void salvage(byte[] input, int variation) throws IOException {
        ByteArrayOutputStream output = new ByteArrayOutputStream();
        SalvageOptions options = SalvageOptions.defaults()
                .withConversion(options(variation))
                .withPartialValuesKept(variation % 128 >= 64);
        Salvager.salvage(source(input), Destination.of(output, "output"), options)
                .close();
        checkPasses(output.toByteArray());
    }

    /** Bare code, so that a change in its length does not break a record round it. */
    static void lua(byte[] input, int variation) {
        LibraryLoad load = LibraryLoad.of(input, 0, input.length, variation >= 224);
        FuzzTarget.checkInert(load.reason());
        check(
                load.outcome() != LibraryLoad.Outcome.LOADS
                        || !load.functionNames().isEmpty(),
                "no function is named");
    }

    private static void checkPasses(byte[] output) throws IOException {
        try {
            Verifier.verify(source(output), VERIFY);
        } catch (RdbException fault) {
            throw new AssertionError("the output does not pass verify", fault);
        }
    }

    private static byte[] converted(byte[] input, int variation) throws IOException {
        ByteArrayOutputStream output = new ByteArrayOutputStream();
        Converter.convert(source(input), Destination.of(output, "output"), options(variation));
        return output.toByteArray();
    }

    private static ConvertOptions options(int variation) {
        return ConvertOptions.defaults()
                .withTarget(Target.all().get(variation % Target.all().size()))
                .withAllowedLosses(EnumSet.allOf(LossKind.class))
                .withLzf(variation < 128)
                .withThreads(FuzzTarget.THREADS);
    }

    /** The fields show the input's own bytes in order, and all of them unless there is damage. */
    static void explain(byte[] input, int variation) throws IOException {
        ExplainOptions options = ExplainOptions.defaults().withFullDetail(variation % 2 == 1);
        if (variation >= 224) {
            options = options.withFormat(FORMATS.get(variation / 2 % FORMATS.size()));
        } else if (variation >= 128) {
            options = options.withOffset(input.length * (variation - 128L) / 96);
        }
        Explained explained;
        try {
            explained = Explained.of(input, options);
        } catch (IllegalArgumentException usage) {
            check(usage.getMessage().matches(".*(more than one format|past the end).*"), usage.getMessage());
            return;
        }
        explained.fields().forEach(field -> FuzzTarget.checkInert(field.meaning()));
        if (!explained.fields().isEmpty() && !isWrapped(input)) {
            long end = explained.checkTiling(
                    input,
                    options.offset().isEmpty() ? 0 : explained.fields().get(0).offset());
            check(
                    end == input.length
                            || explained.fault() != null
                            || options.offset().isPresent(),
                    "bytes are left out");
        }
    }

    private static boolean isWrapped(byte[] input) throws IOException {
        try (SnapshotStream stream = SnapshotStream.open(source(input))) {
            return !stream.wrappers().isEmpty();
        }
    }

    static void reports(byte[] input, int variation) throws IOException {
        List<ExportFormat> formats = List.of(ExportFormat.values());
        if (variation % 8 < formats.size()) {
            ExportOptions options = ExportOptions.of(formats.get(variation % 8))
                    .withAllowedLosses(EnumSet.allOf(LossKind.class))
                    .withThreads(FuzzTarget.THREADS);
            Exporter.export(source(input), Destination.of(OutputStream.nullOutputStream(), "output"), options);
        } else if (variation % 8 == 7) {
            DiffOptions options = DiffOptions.defaults().withThreads(FuzzTarget.THREADS);
            Differ.diff(
                    source(input), source(input), options, difference -> check(false, "a file differs from itself"));
        } else if (variation % 8 == 6) {
            MemoryEstimator.estimate(source(input), MemoryOptions.defaults().withThreads(FuzzTarget.THREADS));
        } else {
            Describer.describe(source(input), InfoOptions.defaults().withThreads(FuzzTarget.THREADS));
        }
    }
}
