package io.rdbkit.converter.rewrite;

import io.rdbkit.converter.ConvertOptions;
import io.rdbkit.converter.target.Abilities;
import io.rdbkit.converter.target.Expiries;
import io.rdbkit.converter.target.Feature;
import io.rdbkit.reader.KeyFilter;
import io.rdbkit.reader.decode.FileHeader;
import java.util.Map;

/** The decisions that hold for a whole input, which its workers share. */
final class Plan {
    final ConvertOptions options;
    final Abilities abilities;
    final Expiries expiries;
    final long nowMillis = System.currentTimeMillis();

    /** Whether keys are picked, moved or retimed, which makes the input's hints wrong. */
    final boolean reshapes;

    /** Whether the output may hold other data than the input. This must be known before the first key. */
    final boolean mayChangeData;

    /** Templates are only copied with all their hashes: their numbers mean nothing in another file. */
    final boolean keepsTemplates;

    Plan(Abilities abilities, ConvertOptions options, FileHeader header, boolean routes) {
        this.options = options;
        this.abilities = abilities;
        expiries = new Expiries(options.expiryPolicy(), header);
        reshapes = routes
                || !options.filter().equals(KeyFilter.all())
                || !options.movedDatabases().isEmpty()
                || !expiries.keepsAll();
        mayChangeData = reshapes
                || !options.allowedLosses().isEmpty()
                || !options.droppedModules().isEmpty();
        keepsTemplates = abilities.has(Feature.HASH_TEMPLATES) && !mayChangeData;
    }

    int databaseFor(int database) {
        Map<Integer, Integer> moves = options.movedDatabases();
        return moves.isEmpty() ? database : moves.getOrDefault(database, database);
    }
}
