package io.rdbkit.inspector.check.diff;

import io.rdbkit.converter.LossKind;
import io.rdbkit.inspector.DiffOptions;
import io.rdbkit.reader.RecordKind;
import io.rdbkit.reader.decode.RecordDecoder;
import java.io.IOException;
import java.util.Set;

/** A file as a plain comparison sees it: perhaps without what has expired by some time, or without any expiry. */
public final class TimedView extends View {
    public TimedView(DiffOptions options) {
        super(
                options.filter(),
                options.ignoresConsumerTimes() ? Set.of(LossKind.CONSUMER_TIMES) : Set.of(),
                Timing.of(options));
    }

    @Override
    double score(double stored) {
        return stored;
    }

    @Override
    boolean includesRecord(RecordDecoder record) throws IOException {
        return super.includesRecord(record) && (timing.comparesExpiries() || record.kind() != RecordKind.MEMBER_EXPIRY);
    }
}
