package io.rdbkit.converter.rewrite;

import io.rdbkit.converter.ConvertOptions;
import io.rdbkit.converter.edit.Setting;
import io.rdbkit.converter.target.Abilities;
import io.rdbkit.converter.target.Expiries;
import io.rdbkit.converter.target.Feature;
import io.rdbkit.reader.decode.FileHeader;

/** The decisions that hold for a whole input, which its workers share. */
final class Plan {
    final ConvertOptions options;
    final Abilities abilities;
    final FileHeader header;
    final Expiries expiries;
    final long nowMillis = System.currentTimeMillis();

    /** Whether keys are picked, edited, moved or retimed, which makes the input's hints wrong. */
    final boolean reshapes;

    /** Whether the output may hold other data than the input. This must be known before the first key. */
    final boolean mayChangeData;

    /** Templates are only copied with all their hashes: their numbers mean nothing in another file. */
    final boolean keepsTemplates;

    /** See {@link Conversion#trustNodeCounts}. */
    boolean trustsNodeCounts;

    Plan(Abilities abilities, ConvertOptions options, FileHeader header, boolean picksKeys) {
        this.options = options;
        this.abilities = abilities;
        expiries = new Expiries(options.expiryPolicy(), header);
        this.header = header;
        reshapes = picksKeys || Setting.anyHas(Setting.Effect.EDIT, options);
        mayChangeData = reshapes || Setting.anyHas(Setting.Effect.LOSS, options);
        keepsTemplates = abilities.has(Feature.HASH_TEMPLATES) && !mayChangeData;
    }
}
