package io.rdbkit.converter.reshape;

import io.rdbkit.converter.report.Losses;
import io.rdbkit.reader.KeyHeader;
import java.util.Optional;

/** A part for each database, with that database's number. */
public final class DatabaseDivision implements Division {
    public DatabaseDivision() {}

    @Override
    public int partOf(KeyHeader key, Losses losses) {
        return key.database();
    }

    @Override
    public int fixedCount() {
        return 0;
    }

    @Override
    public String nameOf(int part) {
        return "db-" + part;
    }

    @Override
    public Optional<String> slotsOf(int part) {
        return Optional.empty();
    }
}
