package io.rdbkit.inspector.damage.salvage;

import io.rdbkit.converter.ConversionReport;
import io.rdbkit.inspector.Diagnosis;
import io.rdbkit.inspector.Listener;
import io.rdbkit.inspector.SalvageFinding;
import io.rdbkit.inspector.SalvageFinding.Kind;
import io.rdbkit.inspector.SalvageReport;
import io.rdbkit.reader.RdbException;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;

/** The report of a salvage. */
record SalvageResult(
        @Override ConversionReport conversion,
        @Override OptionalLong headerOffset,
        @Override OptionalLong endOffset,
        @Override Checksum checksum,
        @Override OptionalLong hintedKeyCount,
        @Override Optional<RdbException> expansionFailure,
        @Override Optional<Diagnosis> diagnosis,
        @Override OptionalLong commandCount,
        SalvageFindings findings)
        implements SalvageReport {
    @Override
    public boolean isDamaged() {
        return checksum == Checksum.WRONG
                || hasVisibleDamage()
                || findings.lostCommandByteCount() > 0
                || count(Kind.MENDED_RANGE) > 0
                || expansionFailure.isPresent()
                || diagnosis.isPresent();
    }

    @Override
    public boolean hasUnlocatedDamage() {
        return checksum == Checksum.WRONG && !hasVisibleDamage();
    }

    private boolean hasVisibleDamage() {
        return headerOffset.isEmpty()
                || endOffset.isEmpty()
                || findings.lostByteCount() > 0
                || count(Kind.LOST_KEY) > 0;
    }

    @Override
    public long lostByteCount() {
        return findings.lostByteCount() + findings.lostCommandByteCount();
    }

    @Override
    public List<Long> laterHeaderOffsets() {
        return findings.laterHeaderOffsets();
    }

    @Override
    public long count(Kind kind) {
        return findings.count(kind);
    }

    @Override
    public void forEach(Kind kind, long limit, Listener<SalvageFinding> listener) throws IOException {
        findings.forEach(kind, limit, listener);
    }

    @Override
    public void close() throws IOException {
        findings.close();
    }
}
