package io.rdbkit.inspector;

/** The allocator that a server was built with, which {@code INFO memory} names as {@code mem_allocator}. */
public enum Allocator {
    /** The jemalloc in a server's own source, and so in the official images. Small sizes go up in steps of 8. */
    JEMALLOC("jemalloc"),
    /** A system's shared jemalloc, which Debian's and Ubuntu's packages use. Small sizes go up in steps of 16. */
    SYSTEM_JEMALLOC("system-jemalloc"),
    /** The GNU C library's own allocator. */
    LIBC("libc");

    private final String label;

    Allocator(String label) {
        this.label = label;
    }

    /** The name in options and reports. */
    public String label() {
        return label;
    }
}
