package io.rdbkit.live.load;

import static java.util.Objects.requireNonNull;

import io.rdbkit.converter.ConversionReport;
import io.rdbkit.converter.ConvertOptions;
import io.rdbkit.converter.Converter;
import io.rdbkit.converter.Destination;
import io.rdbkit.converter.report.Labels;
import io.rdbkit.converter.report.Note;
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
    private static final long ALWAYS_VERIFIED_BYTES = 256 << 20;
    private static final int FIRST_VERSION_WITH_CHECKSUM = 5;

    private final SpillFile file = new SpillFile();
    private @Nullable RecordDecoder rereader;

    ConversionReport convert(Source input, ConvertOptions options) throws IOException {
        return Converter.convert(input, Destination.of(file, NAME), options);
    }

    /**
     * Whether to do without {@link #verify}, which adds about a quarter to the time of a load. A conversion has checked
     * the input's structure and checksum, and a right checksum shows that every value is as its writer left it.
     */
    boolean mayGoUnverified(Source input, ConversionReport report) throws IOException {
        String unchecked = Labels.of(Note.CHECKSUM_DISABLED);
        if (size() <= ALWAYS_VERIFIED_BYTES
                || !input.canBeReadAgain()
                || report.remarks().stream().anyMatch(remark -> remark.id().equals(unchecked))) {
            return false;
        }
        try (RecordDecoder original = RecordDecoder.open(input.withoutProgress())) {
            return original.rdbVersion() >= FIRST_VERSION_WITH_CHECKSUM;
        }
    }

    /** Looks inside every value, and for repeated keys. A server may crash on a value that is not sound. */
    void verify(Source input, int threads) throws IOException {
        VerifyOptions verifying = VerifyOptions.defaults().withThreads(threads);
        try {
            Verifier.verify(source(), verifying);
        } catch (RdbException inStaged) {
            if (input.canBeReadAgain()) {
                Verifier.verify(input, verifying); // It gives the address in the user's own file.
            }
            throw inStaged;
        }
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
