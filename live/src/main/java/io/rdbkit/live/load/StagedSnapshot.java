package io.rdbkit.live.load;

import static java.util.Objects.requireNonNull;

import io.rdbkit.converter.ConversionReport;
import io.rdbkit.converter.ConvertOptions;
import io.rdbkit.converter.Converter;
import io.rdbkit.converter.Destination;
import io.rdbkit.inspector.Verifier;
import io.rdbkit.inspector.VerifyOptions;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.Source;
import io.rdbkit.reader.buffer.SpillFile;
import io.rdbkit.reader.decode.RecordDecoder;
import java.io.Closeable;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** The input, converted for the server, in a temporary file that has no name. */
final class StagedSnapshot implements Closeable {
    private static final String NAME = "the converted input";

    private final SpillFile file = new SpillFile();
    private @Nullable RecordDecoder rereader;

    /** Converts the input, and makes sure that the result is sound: a server may crash on a value that is not. */
    ConversionReport convert(Source input, ConvertOptions options) throws IOException {
        ConversionReport report = Converter.convert(input, Destination.of(file, NAME), options);
        VerifyOptions verifying = VerifyOptions.defaults().withThreads(options.threads());
        try {
            Verifier.verify(source(), verifying);
        } catch (RdbException inStaged) {
            if (input.canBeReadAgain()) {
                Verifier.verify(input, verifying); // It gives the address in the user's own file.
            }
            throw inStaged;
        }
        return report;
    }

    Source source() {
        return Source.of(file::open, NAME);
    }

    long size() {
        return file.size();
    }

    RecordDecoder open() throws IOException {
        return RecordDecoder.open(source());
    }

    /** A decoder on the key at an offset, which is valid until the next call. */
    RecordDecoder keyAt(long offset, int database) throws IOException {
        if (rereader == null) {
            try (RecordDecoder first = open()) {
                rereader = first.fork();
            }
        }
        RecordDecoder decoder = requireNonNull(rereader);
        decoder.input().pointAt(file.open(offset, file.size()), offset);
        decoder.resume(database, file.size());
        decoder.next();
        return decoder;
    }

    @Override
    public void close() throws IOException {
        try (file) {
            if (rereader != null) {
                rereader.close();
            }
        }
    }
}
