package io.rdbkit.inspector.fuzz;

import static io.rdbkit.inspector.fuzz.FuzzTarget.check;
import static io.rdbkit.inspector.fuzz.FuzzTarget.source;

import io.rdbkit.converter.Destination;
import io.rdbkit.inspector.CommandLister;
import io.rdbkit.inspector.SalvageOptions;
import io.rdbkit.inspector.Salvager;
import io.rdbkit.inspector.Verifier;
import io.rdbkit.inspector.VerifyOptions;
import io.rdbkit.reader.KeyFilter;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.commands.CommandReader;
import io.rdbkit.reader.source.LogParts;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.Set;

/** The command reader, and the commands that stand on it. */
final class LogChecks {
    private static final VerifyOptions VERIFY = VerifyOptions.defaults().withThreads(FuzzTarget.THREADS);

    private LogChecks() {}

    static void commands(byte[] input, int variation) throws IOException {
        check(read(input, input.length).equals(read(input, 1 + variation % 7)), "small reads give another result");
        boolean isSound = passes(input);
        if (input.length > 1 && input[0] == '*') {
            long errorCount = Verifier.verify(source(input), VERIFY.withAllErrorsTo(error -> {}))
                    .errorCount();
            check(isSound == (errorCount == 0), "verify and verify --all disagree");
            ByteArrayOutputStream output = new ByteArrayOutputStream();
            Salvager.salvage(source(input), Destination.of(output, "output"), SalvageOptions.defaults())
                    .close();
            check(passes(output.toByteArray()), "the salvaged log does not pass verify");
        }
        CommandLister.list(
                source(input), KeyFilter.matching("k*"), Set.of(), command -> FuzzTarget.checkInert(command.name()));
    }

    private static boolean passes(byte[] log) throws IOException {
        try {
            Verifier.verify(source(log), VERIFY);
            return true;
        } catch (RdbException refusal) {
            FuzzTarget.checkInert(refusal.getMessage());
            return false;
        }
    }

    /** Checks that what is read is the input's own bytes, and says how the reading ended. */
    private static String read(byte[] input, int maxRead) throws IOException {
        InputStream in = new ByteArrayInputStream(input) {
            @Override
            public synchronized int read(byte[] target, int offset, int length) {
                return super.read(target, offset, Math.min(length, maxRead));
            }
        };
        ByteArrayOutputStream copy = new ByteArrayOutputStream();
        String ending;
        try (CommandReader reader = new CommandReader(in, 0, new LogParts("input"))) {
            reader.copyAnnotationsTo(copy);
            while (reader.next()) {
                check(reader.command().offset() == copy.size(), "a command has a wrong offset");
                reader.command().writeTo(copy);
            }
            check(reader.cut().isPresent() || copy.size() == input.length, "bytes are left out");
            ending = reader.cut().toString();
        } catch (RdbException refusal) {
            ending = refusal.getMessage();
        }
        check(Arrays.equals(copy.toByteArray(), Arrays.copyOf(input, copy.size())), "other bytes are read");
        return copy.size() + ending;
    }
}
