package io.rdbkit.converter;

import io.rdbkit.converter.report.Labels;
import java.io.IOException;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A run that stopped, with no output file, because it would have lost data that it was not allowed to lose. */
public final class DataLossException extends IOException {
    private static final long serialVersionUID = 1L;

    private final transient @Nullable List<Loss> losses;

    /** Refuses to write {@code what} because of the losses that are not allowed. */
    public DataLossException(String what, List<Loss> losses) {
        super(what + " would lose data: "
                + losses.stream()
                        .filter(loss -> !loss.isAllowed())
                        .map(loss -> loss.kind().label() + " ("
                                + Labels.count(loss.count(), loss.kind().unit()) + ")")
                        .collect(Collectors.joining(", ")));
        this.losses = List.copyOf(losses);
    }

    /** Every loss, allowed or not. Only the message survives serialization. */
    public List<Loss> losses() {
        return losses == null ? List.of() : losses;
    }
}
