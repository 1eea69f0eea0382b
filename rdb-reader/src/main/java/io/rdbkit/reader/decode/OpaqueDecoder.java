package io.rdbkit.reader.decode;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Values that are only ever passed over or copied: a module's, and KeyDB's cron job. */
final class OpaqueDecoder implements ValueDecoder {
    static final String MODULE_ID = "module type";

    private final Shape shape;
    private @Nullable RdbInput in;

    OpaqueDecoder(Shape shape) {
        this.shape = shape;
    }

    @Override
    public void begin(RdbInput input) {
        in = input;
    }

    @Override
    public void skipRest() throws IOException {
        RdbInput input = requireNonNull(in);
        if (shape == Shape.MODULE) {
            input.readLength(MODULE_ID);
            skipModuleValues(input);
        } else {
            skipCronJob(input);
        }
    }

    /** Each of a module's values has a tag, so they can be walked without the module. */
    static void skipModuleValues(RdbInput in) throws IOException {
        while (true) {
            long start = in.offset();
            long tag = in.readLength("module value's tag");
            if (tag == 0) {
                return;
            } else if (tag == 1 || tag == 2) {
                in.readLength("module integer");
            } else if (tag == 3) {
                in.readIntLe("module float");
            } else if (tag == 4) {
                in.readLongLe("module double");
            } else if (tag == 5) {
                in.skipString("module string");
            } else {
                throw in.damage(start, "a module value's tag from 0 to 5", Long.toUnsignedString(tag));
            }
        }
    }

    static void skipModuleAux(RdbInput in) throws IOException {
        in.readLength(MODULE_ID);
        long start = in.offset();
        long tag = in.readLength("tag of the module's loading phase");
        if (tag != 2) {
            throw in.damage(start, "tag 2 before the module's loading phase", Long.toUnsignedString(tag));
        }
        in.readLength("module's loading phase");
        skipModuleValues(in);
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
