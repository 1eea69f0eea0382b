package io.rdbkit.live.read;

import io.rdbkit.converter.report.RemarkKind;

/** What a user should know of how a server was read. */
enum ReadNote implements RemarkKind {
    SLOTS_MOVING(
            true, "Slots were moving between the masters, so keys may be missing. Read again when they have moved."),
    UNREADABLE_KEYS(true, "Keys that this user may not read were left out: #."),
    UNREADABLE_FUNCTIONS(true, "This user may not run FUNCTION LIST, so any function libraries were left out."),
    UNREADABLE_DATABASES(true, "This user may run neither INFO nor SELECT, so only database 0 was read."),
    UNREADABLE_IDEMPOTENCY(true, "Streams without the idempotency data that only DUMP gives: #."),
    UNREADABLE_MODULE_AUX(true, "The server has modules. Their data that belongs to no key cannot be scanned."),
    MASTERS_DISAGREE(true, "The masters do not fit together in one snapshot: @."),
    INEXACT_EXPIRIES(false, "Expiries that may be some milliseconds off, as this server cannot tell them exactly: #."),
    SNAPSHOT_FILE_SPARED(
            false,
            "To replicate, @ would overwrite its own dump.rdb. Set `repl-diskless-sync yes` there, or accept that with ?read=sync."),
    READ_BY_REPLICATION(false, "Read @ by replication."),
    READ_BY_SCAN(false, "Read @ by SCAN and DUMP. A scan is no single moment: it may miss what changed meanwhile."),
    READ_BY_PLAIN_COMMANDS(
            false,
            "Read @ by SCAN and plain commands. A scan is no single moment: it may miss what changed meanwhile."),
    MASTERS_JOINED(false, "The cluster's # masters were read side by side, each at a moment of its own.");

    private final boolean isWarning;
    private final String template;

    ReadNote(boolean isWarning, String template) {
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
