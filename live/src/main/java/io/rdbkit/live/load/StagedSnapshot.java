package io.rdbkit.live.load;

import static java.util.Objects.requireNonNull;

import io.rdbkit.converter.ConversionReport;
import io.rdbkit.converter.ConvertOptions;
import io.rdbkit.converter.Converter;
import io.rdbkit.converter.Destination;
import io.rdbkit.converter.function.FunctionCode;
import io.rdbkit.converter.report.Labels;
import io.rdbkit.converter.report.Note;
import io.rdbkit.converter.report.Repeats;
import io.rdbkit.converter.spill.HashGroups;
import io.rdbkit.converter.spill.KeyedHash;
import io.rdbkit.converter.spill.RepeatedNames;
import io.rdbkit.inspector.Verifier;
import io.rdbkit.inspector.VerifyOptions;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.RecordKind;
import io.rdbkit.reader.Source;
import io.rdbkit.reader.buffer.SpillFile;
import io.rdbkit.reader.decode.RdbString;
import io.rdbkit.reader.decode.RecordDecoder;
import java.io.Closeable;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** The input, converted for the server, in a temporary file that has no name. */
final class StagedSnapshot implements Closeable {
    private static final String NAME = "the converted input";
    private static final int FIRST_VERSION_WITH_CHECKSUM = 5;

    private final SpillFile file = new SpillFile();
    private final RepeatedNames names = new RepeatedNames(KeyedHash.withRandomKey(), HashGroups.DEFAULT_MEMORY_BYTES);
    private @Nullable Examiner examiner;
    private @Nullable RecordDecoder rereader;

    ConversionReport convert(Source input, ConvertOptions options) throws IOException {
        return Converter.convert(input, Destination.of(file, NAME), options);
    }

    /** Whether the input has a right checksum, which shows that every value is as its writer left it. */
    static boolean isVouchedFor(Source input, ConversionReport report) throws IOException {
        String unchecked = Labels.of(Note.CHECKSUM_DISABLED);
        if (!input.canBeReadAgain()
                || report.remarks().stream().anyMatch(remark -> remark.id().equals(unchecked))) {
            return false;
        }
        try (RecordDecoder original = RecordDecoder.open(input.withoutProgress())) {
            return original.rdbVersion() >= FIRST_VERSION_WITH_CHECKSUM;
        }
    }

    /** Looks inside every value, and for repeated names. A server may crash on a value that is not sound. */
    void verify(int threads) throws IOException {
        Verifier.verify(source(), VerifyOptions.defaults().withThreads(threads));
    }

    /**
     * Does the work of {@link #verify} beside the load. The preflight then gives every record to {@link #noteName}, and
     * no value is sent before {@link #awaitSound} has passed it.
     */
    void verifyMeanwhile() {
        examiner = Examiner.start(source());
    }

    void noteName(RecordDecoder record) throws IOException {
        if (examiner != null && record.kind() == RecordKind.KEY) {
            RdbString key = record.key();
            names.begin(record.database()).add(key.array(), key.offset(), (int) key.length());
            names.end(key.array(), key.offset(), (int) key.length(), record.offset());
        } else if (examiner != null && record.kind() == RecordKind.FUNCTION) {
            byte[] name = new FunctionCode(record.functionCode()).name().toByteArray();
            names.begin(Repeats.LIBRARIES).add(name, 0, name.length);
            names.end(name, record.offset());
        }
    }

    /** Throws if a name was noted twice, or if some value is already known to be damaged. */
    void checkNames() throws IOException {
        RepeatedNames.Repeat repeat = names.first();
        if (repeat != null) {
            throw Repeats.describe((int) repeat.scope(), repeat.name(), repeat.place(), repeat.originalPlace());
        }
        awaitSound(-1);
    }

    void awaitSound(long offset) throws IOException {
        if (examiner != null) {
            examiner.await(offset);
        }
    }

    /** The same damage at its address in the user's own file, if that can be read again. */
    static RdbException locate(RdbException inStaged, Source input, int threads) throws IOException {
        try {
            if (input.canBeReadAgain()) {
                Verifier.verify(input, VerifyOptions.defaults().withThreads(threads));
            }
            return inStaged.inSource(NAME);
        } catch (RdbException inInput) {
            return inInput;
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
        try (file;
                names) {
            if (examiner != null) {
                examiner.close();
            }
            if (rereader != null) {
                rereader.close();
            }
        }
    }
}
