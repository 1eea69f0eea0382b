package io.rdbkit.converter.edit;

import io.rdbkit.converter.encode.ForwardingSink;
import io.rdbkit.converter.encode.ValueSink;
import io.rdbkit.converter.report.Note;
import io.rdbkit.converter.report.Tally;
import io.rdbkit.converter.target.Expiries;
import io.rdbkit.reader.ByteView;
import java.io.IOException;

/** Applies an expiry policy to the fields and members that pass through it. */
final class RetimingSink extends ForwardingSink {
    private final Expiries expiries;
    private final Tally tally;

    RetimingSink(ValueSink next, Expiries expiries, Tally tally) {
        super(next);
        this.expiries = expiries;
        this.tally = tally;
    }

    private boolean keeps(long expiresAtMillis) {
        boolean drops = expiries.drops(expiresAtMillis);
        tally.note(Note.EXPIRED_ELEMENTS, drops ? 1 : 0);
        return !drops;
    }

    @Override
    public void member(ByteView member, long expiresAtMillis) throws IOException {
        if (keeps(expiresAtMillis)) {
            super.member(member, expiries.apply(expiresAtMillis));
        }
    }

    @Override
    public void scored(ByteView member, double score, long expiresAtMillis) throws IOException {
        if (keeps(expiresAtMillis)) {
            super.scored(member, score, expiries.apply(expiresAtMillis));
        }
    }

    @Override
    public void field(ByteView field, ByteView value, long expiresAtMillis) throws IOException {
        if (keeps(expiresAtMillis)) {
            super.field(field, value, expiries.apply(expiresAtMillis));
        }
    }
}
