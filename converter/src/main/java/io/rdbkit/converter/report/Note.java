package io.rdbkit.converter.report;

/** The remarks that a conversion can make.  */
public enum Note implements RemarkKind {
    MODULE_DATA(true, "The output has module data of @ (records: #). A server without those modules will not load it."),
    MODULE_VERSION(true, "The target's module probably cannot read @ (records: #)."),
    MODULE_NOT_FOUND(true, "The input has no module data named @, so none of that was dropped."),
    HIGH_DATABASES(true, "Databases from 16 up are in use (@). The server needs a higher `databases` setting."),
    MOSTLY_EXPIRED(
            true,
            "Most keys have expired (#), and a server drops them as it loads. Shift or strip the expiries to keep them."),
    TYPE_NEWER_THAN_HEADER(
            true, "The input has types that are too new for its header (keys: #). The output's header is right."),
    DISPUTED_BACK_LENGTH(
            true,
            "Servers disagree on how to store some stream entries (nodes: #). They were written with the @ back length. Redis 8.8, Valkey 9.1 and later read only the narrow one, and earlier releases only the wide one."),
    SLOT_IMPORTS_KEPT(
            true,
            "The output has slot imports under way (#), and a server without `cluster-enabled yes` crashes on them. For such a server, convert to redis-7.4 first, allowing the loss slot-imports."),
    BASE_FILE_ONLY(
            true,
            "The input is the base of a multi-part append-only file, and lacks every later write. Convert its folder instead."),
    COMMANDS_KEPT(
            true,
            "The commands after the snapshot (#) were copied. Load the output as an append-only file: read as a dump, it is loaded without them."),
    HUGE_ARGUMENTS(
            true,
            "Some values are over 512 MB (#). The server needs higher `proto-max-bulk-len` and `client-query-buffer-limit` settings."),
    FUNCTION_CLASH(
            true,
            "Different libraries register the same function (@). A server refuses that, so the output can have only one of them."),
    OTHER_SNAPSHOTS(true, "The folder also holds snapshots that are no part of this split: @."),
    NOTHING_MATCHED(true, "Nothing in the input matches @, so that edit changed nothing."),
    UNMASKED_MODULE_DATA(
            true,
            "Module data of @ is not masked (records: #), and may repeat masked values. Leave it out with --drop-module."),
    EMPTY_SLOTS(
            true,
            "The inputs look like the shards of a cluster, but none has a key in slots @. A shard may be missing."),
    RENAMED_KEYS(false, "Keys renamed: #."),
    MASKED_KEYS(false, "Keys with masked values: #."),
    SCRUBBED_KEYS(false, "Keys rewritten without their deleted entries or spare bytes: #."),
    DROPPED_KEYS(false, "Keys left out by the transform: #."),
    FILTERED_FUNCTIONS(false, "Function libraries left out by the filter: #."),
    FILTERED_KEYS(false, "Keys left out by the filter: #."),
    EXPIRED_KEYS(false, "Expired keys left out: #."),
    EXPIRED_ELEMENTS(false, "Expired fields and members left out: #."),
    DROPPED_MODULES(false, "Module records dropped: # (@)."),
    EMPTY_COLLECTIONS(false, "Empty collections left out, as some servers crash on them: #."),
    DEAD_STREAM_NODES(false, "Stream nodes left out because all their entries were deleted: #."),
    WRONG_STREAM_LENGTHS(false, "Streams whose stated length was corrected to their number of entries: #."),
    WRONG_STREAM_COUNTERS(
            false, "Streams whose counts of entries added or read were corrected to what the target accepts: #."),
    UNPORTABLE_SCRIPTS(
            false, "Cached scripts left out, as they are not Lua 5.1: #. Clients that call them must send others."),
    STREAM_COUNTERS(false, "Streams without the counters and times that the target has no place for: #."),
    ACCESS_HINTS(false, "Keys without the idle time or frequency that the target has no place for: #."),
    EXPIRED_ON_ARRIVAL(false, "Keys that have expired, which the server deletes as they arrive: #."),
    COMMANDS_WITHOUT_HINTS(false, "Keys without their idle time or frequency, which the commands do not carry: #."),
    VENDOR_HINTS(false, "Keys without their vendor's own bookkeeping: #."),
    SIZE_HINTS(false, "Size and slot hints left out: #."),
    AUX_FIELDS(false, "Aux fields left out: @."),
    LATER_AUX_FIELDS(false, "Aux fields left out, as only the first input's are kept: #."),
    REPLICATION_IDENTITY(
            false,
            "The replication ID was left out, as the data may differ from what it stands for. A replica will resynchronise in full."),
    CHECKSUM_DISABLED(false, "The input's checksum was turned off, so a changed byte in it can go unnoticed."),
    PADDING(false, "Bytes of padding or of an end mark left out: #.");

    private final boolean isWarning;
    private final String message;

    Note(boolean isWarning, String message) {
        this.isWarning = isWarning;
        this.message = message;
    }

    @Override
    public boolean isWarning() {
        return isWarning;
    }

    @Override
    public String template() {
        return message;
    }
}
