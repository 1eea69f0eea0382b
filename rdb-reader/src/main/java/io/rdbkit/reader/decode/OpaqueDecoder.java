package io.rdbkit.reader.decode;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Values that are only ever passed over or copied: KeyDB's cron job, and Valkey's slot import. */
final class OpaqueDecoder implements ValueDecoder {
    private @Nullable RdbInput in;

    @Override
    public void begin(RdbInput input) {
        in = input;
    }

    @Override
    public void skipRest() throws IOException {
        skipCronJob(requireNonNull(in));
    }

    static void skipSlotImport(RdbInput in) throws IOException {
        in.skipString("import job's name");
        for (long ranges = in.readCount("slot range count"); ranges > 0; ranges--) {
            in.readLength("first slot");
            in.readLength("last slot");
        }
    }

    private static void skipCronJob(RdbInput in) throws IOException {
        in.skipString("script");
        in.readLongLe("start time");
        in.readLongLe("interval");
        for (long keys = in.readCount("key count"); keys > 0; keys--) {
            in.skipString("script's key");
        }
        for (long arguments = in.readCount("argument count"); arguments > 0; arguments--) {
            in.skipString("script's argument");
        }
    }
}
