package io.rdbkit.converter.edit;

import io.rdbkit.converter.ConvertOptions;
import io.rdbkit.converter.DuplicatePolicy;
import io.rdbkit.converter.LossKind;
import io.rdbkit.converter.Masking;
import io.rdbkit.converter.report.Sha256;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.KeyFilter;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/**
 * The one description of {@link ConvertOptions}: a row for each option, with what it can do to the output. A
 * conversion's plan, a batch's rerun and the check all go by it, and a test fails for an option that has no row.
 */
public enum Setting {
    // Manifests hold a checksum of the rows up to FILTER, in this order and spelling. Add new ones after it.
    TARGET(Effect.FORM),
    ALLOWED_LOSSES(Effect.LOSS),
    DROPPED_MODULES(Effect.LOSS),
    MOVED_DATABASES(Effect.EDIT),
    EXPIRY_POLICY(Effect.EDIT),
    DUPLICATE_POLICY(Effect.FORM),
    KEEPS_COMMANDS(Effect.FORM),
    USES_LZF(Effect.FORM),
    CHECK(Effect.FORM),
    FILTER(Effect.EDIT),
    STOPS_AT_OWN_REPEATS(Effect.FORM),
    DROPPED_MODULE_AUX(Effect.LOSS),
    TRANSFORM(Effect.EDIT),
    RENAMED_PREFIXES(Effect.EDIT),
    RENAMED_PREFIXES_BY_INPUT(Effect.EDIT),
    MASKING(Effect.EDIT),
    SCRUBS(Effect.EDIT),
    THREADS(Effect.NONE);

    /** What a setting can do to the output. Each includes those before it. */
    public enum Effect {
        NONE,
        /** It changes how the data is stored, or whether the output is accepted. */
        FORM,
        /** It may leave data out, so the output no longer stands for the input's replication history. */
        LOSS,
        /** It picks or changes keys, so the input's size hints, and any commands after the snapshot, no longer fit. */
        EDIT
    }

    private final Effect effect;

    Setting(Effect effect) {
        this.effect = effect;
    }

    public Effect effect() {
        return effect;
    }

    /** Whether any setting that differs from its default has at least this effect. */
    public static boolean anyHas(Effect least, ConvertOptions options) {
        for (Setting setting : values()) {
            if (setting.effect.compareTo(least) >= 0 && setting.isSetIn(options)) {
                return true;
            }
        }
        return false;
    }

    /** Whether the options differ from the defaults in this setting. */
    public boolean isSetIn(ConvertOptions options) {
        return !valueIn(options).equals(valueIn(ConvertOptions.defaults()));
    }

    /** Text that differs between any two sets of options whose outputs may; none if some code has no name. */
    public static Optional<String> describe(ConvertOptions options) {
        if ((FILTER.isSetIn(options) && options.filterName().isEmpty())
                || (TRANSFORM.isSetIn(options) && options.transformName().isEmpty())) {
            return Optional.empty();
        }
        List<Object> parts = new ArrayList<>();
        for (Setting setting : values()) {
            if (setting.compareTo(FILTER) <= 0) {
                parts.add(setting.valueIn(options));
            } else if (setting.effect != Effect.NONE && setting.isSetIn(options)) {
                parts.add(setting.name() + "=" + setting.valueIn(options));
            }
        }
        return Optional.of(parts.toString());
    }

    /** The value, in a form whose {@code equals} and {@code toString} tell it from any other. */
    private Object valueIn(ConvertOptions options) {
        return switch (this) {
            case TARGET -> options.target().isPresent() ? options.target().get().name() : "";
            case ALLOWED_LOSSES -> labels(options.allowedLosses());
            case DROPPED_MODULES -> new TreeSet<>(options.droppedModules());
            case MOVED_DATABASES -> new TreeMap<>(options.movedDatabases());
            case EXPIRY_POLICY ->
                options.expiryPolicy().action() + ", " + options.expiryPolicy().time();
            case DUPLICATE_POLICY -> options.duplicatePolicy();
            case KEEPS_COMMANDS -> options.keepsCommands();
            case USES_LZF -> options.usesLzf();
            case CHECK -> options.check().isPresent();
            case FILTER -> options.filter().equals(KeyFilter.all()) ? "" : options.filterName();
            case STOPS_AT_OWN_REPEATS ->
                options.hasDuplicatePolicy() && options.duplicatePolicy() == DuplicatePolicy.STOP;
            case DROPPED_MODULE_AUX -> new TreeSet<>(options.droppedModuleAux());
            case TRANSFORM -> options.transform().isEmpty() ? "" : options.transformName();
            case RENAMED_PREFIXES -> spell(options.renamedPrefixes());
            case RENAMED_PREFIXES_BY_INPUT -> spellEach(options.renamedPrefixesByInput());
            case MASKING ->
                options.masking().isEmpty() ? "" : spell(options.masking().get());
            case SCRUBS -> options.scrubs();
            case THREADS -> options.threads();
        };
    }

    /** "All" is spelt as it was in the first manifests, without the kinds that have been added since. */
    private static Set<String> labels(Set<LossKind> kinds) {
        boolean isAll = kinds.size() == LossKind.values().length;
        Set<String> labels = new TreeSet<>();
        for (LossKind kind : kinds) {
            if (!isAll || kind.compareTo(LossKind.DUPLICATE_MODULE_AUX) <= 0) {
                labels.add(kind.label());
            }
        }
        return labels;
    }

    private static List<Object> spellEach(List<Map<Bytes, Bytes>> maps) {
        List<Object> spelt = new ArrayList<>();
        for (Map<Bytes, Bytes> prefixes : maps) {
            spelt.add(spell(prefixes));
        }
        return spelt;
    }

    private static Map<String, String> spell(Map<Bytes, Bytes> prefixes) {
        Map<String, String> spelt = new TreeMap<>();
        for (Map.Entry<Bytes, Bytes> rule : prefixes.entrySet()) {
            spelt.put(hex(rule.getKey()), hex(rule.getValue()));
        }
        return spelt;
    }

    private static List<Object> spell(Masking masking) {
        return List.of(
                hex(Bytes.of(Sha256.newDigest().digest(masking.secret().toByteArray()))),
                masking.keyGlobs().stream().map(Setting::hex).toList(),
                masking.fieldGlobs().stream().map(Setting::hex).toList());
    }

    private static String hex(Bytes bytes) {
        return "x" + HexFormat.of().formatHex(bytes.toByteArray());
    }
}
