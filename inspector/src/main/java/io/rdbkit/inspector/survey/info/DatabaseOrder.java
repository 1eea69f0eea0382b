package io.rdbkit.inspector.survey.info;

import io.rdbkit.reader.Dialect;
import io.rdbkit.reader.decode.FileHeader;

/** Checks that databases come as a server writes them: once each, ascending, with as many keys as they announce. */
final class DatabaseOrder {
    private final Traits traits;
    /** Servers before 5.0 count the expired keys that they then leave out. */
    private final boolean hintsAreExact;

    private int database = -1;
    private long keyCount;
    private long announcedCount;
    private long hintOffset = -1;

    DatabaseOrder(Traits traits, FileHeader header) {
        this.traits = traits;
        hintsAreExact = header.version() >= 9 && header.dialect() != Dialect.KEYDB;
    }

    void addKeys(long count) {
        keyCount += count;
        traits.notes.add(InfoNote.KEYS_BEFORE_DATABASE, database < 0 ? count : 0, 0);
    }

    void select(int next, long offset) {
        closeDatabase();
        traits.addIf(next <= database, InfoNote.DATABASES_OUT_OF_ORDER, offset);
        database = next;
    }

    void announce(long count, long offset) {
        announcedCount = count;
        hintOffset = offset;
    }

    void closeDatabase() {
        boolean isWrong = hintsAreExact ? keyCount != announcedCount : keyCount > announcedCount;
        traits.addIf(hintOffset >= 0 && isWrong, InfoNote.WRONG_SIZE_HINT, hintOffset);
        keyCount = 0;
        hintOffset = -1;
    }
}
