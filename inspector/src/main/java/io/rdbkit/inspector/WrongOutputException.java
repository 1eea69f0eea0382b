package io.rdbkit.inspector;

import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A {@link ConversionCheck} found that the output does not hold the data that it should. */
public final class WrongOutputException extends IOException {
    private static final long serialVersionUID = 1L;

    private final transient @Nullable List<Difference> differences;

    WrongOutputException(long count, List<Difference> differences) {
        super("the output differs from the input in " + count + (count == 1 ? " place" : " places")
                + " that no option or allowed loss accounts for");
        this.differences = List.copyOf(differences);
    }

    /** The first few differences, from what the output should hold to what it does. They are not serialized. */
    public List<Difference> differences() {
        return differences == null ? List.of() : differences;
    }
}
