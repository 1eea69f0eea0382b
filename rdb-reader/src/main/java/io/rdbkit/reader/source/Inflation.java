package io.rdbkit.reader.source;

import io.rdbkit.reader.RdbException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.zip.DataFormatException;
import java.util.zip.Inflater;
import org.jspecify.annotations.Nullable;

/** Raw deflate data, of which it takes exactly the bytes that belong to it. */
final class Inflation extends BulkStream {
    private final Lookahead in;
    private final Framing framing;
    private final Inflater inflater = new Inflater(true);
    private @Nullable RdbException damage;

    Inflation(Lookahead in, Framing framing) {
        this.in = in;
        this.framing = framing;
    }

    void restart() {
        inflater.reset();
    }

    @Override
    int readSome(byte[] target, int offset, int length) throws IOException {
        while (damage == null) {
            if (inflater.finished()) {
                return -1;
            }
            ByteBuffer input = in.buffered();
            inflater.setInput(input);
            long before = inflater.getBytesWritten();
            try {
                inflater.inflate(target, offset, length);
            } catch (DataFormatException e) {
                damage = framing.damaged("a fault (" + e.getMessage() + ")");
            }
            in.consume(input.position());
            // Unlike the return value, this also counts what a failed call wrote.
            int count = (int) (inflater.getBytesWritten() - before);
            if (count > 0) {
                return count;
            }
            if (damage == null && !inflater.finished()) {
                framing.requireMore();
            }
        }
        throw damage;
    }

    @Override
    public void close() {
        inflater.end();
    }
}
