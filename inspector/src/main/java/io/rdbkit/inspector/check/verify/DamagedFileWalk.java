package io.rdbkit.inspector.check.verify;

import io.rdbkit.inspector.Listener;
import io.rdbkit.inspector.check.log.CommandCheck;
import io.rdbkit.inspector.check.log.LogErrors;
import io.rdbkit.reader.Dialect;
import io.rdbkit.reader.Ending;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.RecordKind;
import io.rdbkit.reader.Source;
import io.rdbkit.reader.decode.FileHeader;
import io.rdbkit.reader.decode.RecordDecoder;
import io.rdbkit.reader.decode.StoredType;
import io.rdbkit.reader.resync.Image;
import io.rdbkit.reader.resync.Landmarks;
import io.rdbkit.reader.resync.Resynchroniser;
import io.rdbkit.reader.resync.Trial;
import java.io.IOException;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Checks a file record by record, and after damage that hides a record's end, goes on at the next real record. */
final class DamagedFileWalk {
    /** Up to this far from the end, it costs little to follow a false length there. */
    private static final long SHORT_WAY = 256 * 1024;

    private static final int RECORDS_FOR_EACH_COMMIT = 1024;

    private final RecordCheck check;
    private final CommandCheck commands;
    private final Listener<RdbException> errors;
    private final Trial trial = new Trial();
    private boolean hasSkippedBytes;
    private long recordOffset;
    private boolean isInExpiringHash;

    DamagedFileWalk(RecordCheck check, CommandCheck commands, Listener<RdbException> errors) {
        this.commands = commands;
        this.check = check;
        this.errors = errors;
    }

    /** Returns the ending, if it was reached and is sound. */
    Optional<Ending> read(Source input) throws IOException {
        try (Image image = Image.open(input)) {
            Optional<Ending> ending = LogErrors.list(image, this::read, commands, errors);
            check.commit();
            if (image.expansionFailure().isPresent()) {
                errors.accept(image.expansionFailure().get());
            }
            return ending;
        }
    }

    private Optional<Ending> read(Image image) throws IOException {
        // Without a header nothing says how to read the records, so then the error for it is thrown.
        FileHeader header = Landmarks.headerAt(image, 0).orElse(new FileHeader(1, Dialect.REDIS, Map.of()));
        try (RecordDecoder file = RecordDecoder.detached(image.name(), header);
                Resynchroniser search = new Resynchroniser(image, header)) {
            file.input().pointAt(image.open(0, image.size()), 0);
            FileHeader.read(file.input());
            file.refuseZeros();
            for (RdbException error; (error = readRecords(file, image, search)) != null; ) {
                boolean isEnd = error.kind() == RdbException.Kind.WRONG_CHECKSUM
                        && search.landmarks().isLastEnd(error.offset().orElseThrow() - 1);
                if (!isEnd || !hasSkippedBytes) {
                    errors.accept(error);
                }
                if (!hasSkippedBytes) {
                    search.learn(FileHeader.SIZE, recordOffset);
                }
                long next = isEnd ? Resynchroniser.NONE : nextRecord(image, search);
                if (next == Resynchroniser.NONE) {
                    return Optional.empty();
                }
                hasSkippedBytes = true;
                file.input().pointAt(image.open(next, image.size()), next);
                file.resume(file.database(), Long.MAX_VALUE);
            }
            return Optional.of(file.ending());
        }
    }

    /**
     * Finds where records resume. A field with no expiry, in a hash that may have them, is a string key byte for byte, so
     * after such a hash only a record of another kind shows that the keys have taken over.
     */
    private long nextRecord(Image image, Resynchroniser search) throws IOException {
        long next = search.next(recordOffset + 1);
        while (isInExpiringHash
                && next != Resynchroniser.NONE
                && image.open(next, next + 1).read() == StoredType.STRING.code()
                && search.probe().read(next, trial)) {
            next = search.next(trial.end());
        }
        return next;
    }

    /** Reads to the end and returns null, or returns the error that hides where the next record starts. */
    private @Nullable RdbException readRecords(RecordDecoder file, Image image, Resynchroniser search)
            throws IOException {
        for (long count = 1; ; count++) {
            recordOffset = file.input().offset();
            isInExpiringHash = false;
            RdbException inValue;
            try {
                if (hasSkippedBytes) {
                    refuseOverrun(image, search);
                }
                if (!file.next()) {
                    return null;
                }
                isInExpiringHash = file.kind() == RecordKind.KEY
                        && (file.storedType() == StoredType.HASH_EXPIRING
                                || file.storedType() == StoredType.HASH_EXPIRING_PRERELEASE);
                inValue = check.check(file, true);
                file.value().skip();
            } catch (RdbException e) {
                return e;
            }
            if (inValue != null) {
                errors.accept(inValue);
            }
            if (count % RECORDS_FOR_EACH_COMMIT == 0) {
                check.commit();
            }
        }
    }

    /** Following each false length to the file's end would take time quadratic in its size. */
    private void refuseOverrun(Image image, Resynchroniser search) throws IOException {
        if (image.size() - recordOffset > SHORT_WAY
                && !search.probe().read(recordOffset, trial)
                && trial.outcome() == Trial.Outcome.CUT) {
            throw new RdbException(
                    RdbException.Kind.DAMAGED,
                    recordOffset,
                    "a record that ends within the file",
                    "a length or count that runs past its end");
        }
    }
}
