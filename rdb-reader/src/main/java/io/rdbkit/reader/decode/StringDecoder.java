package io.rdbkit.reader.decode;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import org.jspecify.annotations.Nullable;

/** A value that is one string. */
final class StringDecoder implements ValueDecoder {
    private static final String NAME = "value";

    private final RdbString string = new RdbString();
    private @Nullable RdbInput unread;
    private @Nullable StringStream stream;

    @Override
    public void begin(RdbInput in) {
        unread = in;
        stream = null;
    }

    RdbString read() throws IOException {
        string.readElement(take(), NAME);
        return string;
    }

    InputStream open() throws IOException {
        stream = new StringStream(take(), NAME);
        return stream;
    }

    @Override
    public void skipRest() throws IOException {
        if (unread != null) {
            take().skipString(NAME);
        } else if (stream != null) {
            stream.skipRest();
        }
    }

    private RdbInput take() {
        RdbInput in = requireNonNull(unread);
        unread = null;
        return in;
    }
}
