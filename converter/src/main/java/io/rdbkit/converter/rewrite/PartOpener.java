package io.rdbkit.converter.rewrite;

import java.io.IOException;
import java.io.OutputStream;

/** Gives a conversion its outputs. */
@FunctionalInterface
public interface PartOpener {
    /** Opens the output with this number. It is called once for each, by one thread at a time. */
    OutputStream open(int part) throws IOException;
}
