package io.rdbkit.converter.edit;

import io.rdbkit.converter.ConvertOptions;
import io.rdbkit.converter.DuplicatePolicy;
import io.rdbkit.converter.LossKind;
import io.rdbkit.converter.Masking;
import io.rdbkit.converter.report.Labels;
import io.rdbkit.converter.report.Tally;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.UsageException;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The filters and edits of one run, which its workers share. */
public final class Edits {
    final ConvertOptions options;
    final PrefixRules prefixes;
    final List<PrefixRules> prefixesByInput = new ArrayList<>();
    final WatchedGlobs maskedKeys;
    final WatchedGlobs maskedFields;

    /** For a run with this many inputs. */
    public Edits(ConvertOptions options, int inputCount) {
        List<Map<Bytes, Bytes>> byInput = options.renamedPrefixesByInput();
        if (!byInput.isEmpty() && byInput.size() != inputCount) {
            throw new UsageException("there are " + Labels.count(inputCount, "input") + " and "
                    + Labels.count(byInput.size(), "renaming") + " for them. Give one for each input, in their order.");
        }
        this.options = options;
        prefixes = new PrefixRules(options.renamedPrefixes());
        for (int input = 0; input < inputCount; input++) {
            prefixesByInput.add(new PrefixRules(byInput.isEmpty() ? Map.of() : byInput.get(input)));
        }
        Masking masking = options.masking().orElse(null);
        maskedKeys = new WatchedGlobs(masking == null ? List.of() : masking.keyGlobs());
        maskedFields = new WatchedGlobs(masking == null ? List.of() : masking.fieldGlobs());
    }

    /** The losses that do not stop a run. Allowing a duplicate would not say which to keep, so only the policy does. */
    public static Set<LossKind> allowedLosses(ConvertOptions options) {
        Set<LossKind> allowed = EnumSet.noneOf(LossKind.class);
        for (LossKind kind : LossKind.values()) {
            if (kind.isDuplicate()
                    ? options.duplicatePolicy() != DuplicatePolicy.STOP
                    : options.allowedLosses().contains(kind)) {
                allowed.add(kind);
            }
        }
        return allowed;
    }

    /** Whether the edits can give two keys of one input the same database and name. */
    public static boolean mayJoinKeys(ConvertOptions options) {
        boolean joins = options.transform().isPresent() || PrefixRules.mayJoin(options.renamedPrefixes());
        for (Map<Bytes, Bytes> own : options.renamedPrefixesByInput()) {
            joins |= PrefixRules.mayJoin(own);
        }
        Map<Integer, Integer> moves = options.movedDatabases();
        Set<Integer> destinations = new HashSet<>(moves.values());
        return joins || destinations.size() < moves.size() || !moves.keySet().containsAll(destinations);
    }

    /** Whether a run over one input has to look for repeated names. */
    public static boolean looksForRepeats(ConvertOptions options) {
        return options.hasDuplicatePolicy() || mayJoinKeys(options);
    }

    /** Warns of each edit that found nothing to change, which is mostly a typing mistake. Call it after the workers. */
    public void noteUnused(Tally tally) {
        prefixes.noteUnused(tally);
        for (PrefixRules own : prefixesByInput) {
            own.noteUnused(tally);
        }
        maskedKeys.noteUnused(tally);
        maskedFields.noteUnused(tally);
        DroppedModules.noteUnused(options, tally);
    }
}
