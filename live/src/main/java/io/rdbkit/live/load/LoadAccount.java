package io.rdbkit.live.load;

import io.rdbkit.converter.Loss;
import io.rdbkit.converter.Remark;
import io.rdbkit.converter.Target;
import io.rdbkit.converter.report.Tally;
import io.rdbkit.inspector.Difference;
import io.rdbkit.live.LoadReport;
import io.rdbkit.reader.Bytes;
import java.util.ArrayList;
import java.util.List;

/** What each step of a load has found and done so far. */
final class LoadAccount {
    record NamedKey(@Override int database, @Override Bytes name) implements LoadReport.Key {}

    private record Report(
            @Override Target target,
            @Override int masterCount,
            @Override long keysRead,
            @Override long keysWritten,
            @Override long keysSkipped,
            @Override long keysExpired,
            @Override List<Key> unconfirmedKeys,
            @Override long keysLeft,
            @Override long existingKeyCount,
            @Override List<Key> existingKeys,
            @Override List<Bytes> existingLibraries,
            @Override long librariesWritten,
            @Override List<Loss> losses,
            @Override List<Remark> remarks,
            @Override long differenceCount,
            @Override List<Difference> differences)
            implements LoadReport {}

    private static final int MAX_SAMPLES = 5;

    final Tally tally = new Tally();
    final List<Remark> conversionRemarks = new ArrayList<>();
    final List<Loss> losses = new ArrayList<>();
    final List<LoadReport.Key> unconfirmed = new ArrayList<>();
    final List<Bytes> existingLibraries = new ArrayList<>();
    final List<Difference> differences = new ArrayList<>();
    private final List<LoadReport.Key> existingKeys = new ArrayList<>();

    long keysRead;

    /** The keys of the staged snapshot that the server has a place for. */
    long keysPlanned;

    long keysWritten;
    long keysSkipped;
    long keysExpired;
    long existingKeyCount;
    long librariesWritten;
    long differenceCount;

    void addExisting(int database, byte[] name) {
        if (existingKeyCount++ < MAX_SAMPLES) {
            existingKeys.add(new NamedKey(database, Bytes.of(name)));
        }
    }

    /** Forgets the preflight's forecast, so that only what happens is counted. */
    void startWriting() {
        keysWritten = 0;
        keysSkipped = 0;
        keysExpired = 0;
        librariesWritten = 0;
    }

    LoadReport toReport(Target target, int masterCount) {
        List<Remark> remarks = new ArrayList<>(conversionRemarks);
        remarks.addAll(tally.remarks());
        remarks.sort((first, second) -> Boolean.compare(second.isWarning(), first.isWarning()));
        return new Report(
                target,
                masterCount,
                keysRead,
                keysWritten,
                keysSkipped,
                keysExpired,
                List.copyOf(unconfirmed),
                keysPlanned - keysWritten - keysSkipped - keysExpired - unconfirmed.size(),
                existingKeyCount,
                List.copyOf(existingKeys),
                List.copyOf(existingLibraries),
                librariesWritten,
                List.copyOf(losses),
                List.copyOf(remarks),
                differenceCount,
                List.copyOf(differences));
    }
}
