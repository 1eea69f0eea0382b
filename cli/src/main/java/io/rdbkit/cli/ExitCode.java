package io.rdbkit.cli;

/** The exit codes, which scripts rely on. */
final class ExitCode {
    static final int DONE = 0;

    /** There are differences, or the key asked for is not there. */
    static final int DIFFERENT = 1;

    static final int USAGE = 2;
    static final int BAD_INPUT = 3;
    static final int DATA_LOSS = 4;
    static final int FILE_ERROR = 5;

    /** A fault in rdbkit itself. It is EX_SOFTWARE of sysexits.h. */
    static final int INTERNAL_ERROR = 70;

    private ExitCode() {}
}
