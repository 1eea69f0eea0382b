package io.rdbkit.converter;

/** Something that a user should hear of, though no data is lost by it. Do not implement this interface. */
public interface Remark {
    /** A stable name for programs, such as {@code module-data}. */
    String id();

    /** Whether it may keep the output from loading, or from holding what the user expects. */
    boolean isWarning();

    /** How many keys or records it concerns. */
    long count();

    /** A sentence for people. Its wording may change. */
    String message();
}
