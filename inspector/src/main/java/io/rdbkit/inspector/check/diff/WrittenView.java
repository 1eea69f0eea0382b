package io.rdbkit.inspector.check.diff;

import io.rdbkit.reader.KeyFilter;
import io.rdbkit.reader.KeyHeader;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The output of a conversion. It is taken as it is, so that what should have been left out shows as added. */
final class WrittenView extends View {
    private final boolean isScrubbed;
    private final int number;
    private final int database;

    /** Null unless the output is a part of a split. */
    private final @Nullable BitSet slots;

    WrittenView(Expectation expected, int number) {
        super(KeyFilter.all(), expected.losses(), expected.timing());
        this.number = number;
        isScrubbed = expected.options().scrubs();
        boolean isPart = !expected.parts().isEmpty();
        database = isPart ? expected.parts().get(number).database() : 0;
        slots = isPart ? Expectation.slotsOf(expected.parts().get(number)) : null;
    }

    @Override
    boolean isMisplaced(KeyHeader key) {
        return slots != null && (key.database() != database || !slots.get(key.slot()));
    }

    @Override
    IntStream partsWithRecords() {
        return IntStream.of(number);
    }

    @Override
    boolean showsHiddenData() {
        return isScrubbed;
    }

    @Override
    boolean separatesModulePhases() {
        return true;
    }
}
