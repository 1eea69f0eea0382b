package io.rdbkit.live.load;

import io.rdbkit.converter.report.RemarkKind;

/** The remarks that a load makes besides those of its conversion. */
enum LoadNote implements RemarkKind {
    KEYS_EVICTED(true, "The server evicted keys during the load (#), which may be the input's or its own."),
    TEMPORARY_KEYS_LEFT(
            true, "Unfinished values may be left under temporary names (#): @. The next run replaces them."),
    LIBRARIES_DIFFER(true, "Function libraries that some master lacks or has with other code: @."),
    MODULES_UNCHECKED(
            true, "The values of @ are too large to try, so it is not known whether the server has that module."),
    MODULE_VALUES_UNCHECKED(
            true,
            "The check cannot vouch for module values that the server stores in other bytes: #. Their keys are there."),
    MEMORY_UNCHECKED(false, "This user may not run INFO, so it is not known whether the data fits in `maxmemory`."),
    PLAIN_COMMANDS(false, "The server denies RESTORE, so the keys go as plain commands."),
    LARGE_KEYS(false, "Keys too large for one command, which are built under a temporary name and then renamed: #."),
    CACHED_SCRIPTS(false, "Cached scripts left out: #. Clients send them again when they hear NOSCRIPT."),
    EXPIRIES_UNCHECKED(false, "The check compared no expiries, as this user cannot read them exactly.");

    private final boolean isWarning;
    private final String template;

    LoadNote(boolean isWarning, String template) {
        this.isWarning = isWarning;
        this.template = template;
    }

    @Override
    public boolean isWarning() {
        return isWarning;
    }

    @Override
    public String template() {
        return template;
    }
}
