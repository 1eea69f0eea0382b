package io.rdbkit.reader.decode;

import java.io.IOException;

/** Reads one shape of value after another. Skipping, copying and walking all go through it. */
interface ValueDecoder {
    /** Starts on the value at the input's position. */
    void begin(RdbInput in) throws IOException;

    /** Passes over whatever is left of the value, without looking inside its strings. */
    void skipRest() throws IOException;
}
