package io.rdbkit.inspector;

import io.rdbkit.converter.Loss;
import io.rdbkit.converter.Target;
import java.util.List;

/** What one server release makes of a snapshot. Do not implement this interface. */
public interface ServerFit {
    /** Whether a server with default settings loads the file as it is. */
    enum Verdict {
        /** It does, unless the file has damage that only a deep check finds. */
        YES,
        /** It needs a module, a setting or a certain build, or leaves something out. */
        MAYBE,
        /** It refuses the file, or misreads it. */
        NO
    }

    /** The release. */
    Target server();

    /** Whether it loads the file as it is. */
    Verdict verdict();

    /** Why the verdict is not {@link Verdict#YES}, in phrases for people. Their wording may change. */
    List<String> reasons();

    /** What a conversion for this release would lose. */
    List<Loss> losses();

    /**
     * What this release must have, beyond its defaults, in order to load the converted file: modules or settings, in
     * phrases for people. A conversion is free of trouble only if this and {@link #losses()} are both empty.
     */
    List<String> conversionNeeds();
}
