package io.rdbkit.reader.decode;

import static java.util.Objects.requireNonNull;

import io.rdbkit.reader.ModuleCursor;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * A module's value: its type's ID, then fields. Each field has a tag, so they can be walked without the module.
 *
 * <pre>
 * 1, 2  an integer, as a length field     4  a little-endian double     0  the end
 * 3     a little-endian float             5  a string
 * </pre>
 */
public final class ModuleDecoder implements ModuleCursor, ValueDecoder {
    static final String MODULE_ID = "module type";

    private @Nullable RdbInput in;
    private @Nullable RdbString string;
    private @Nullable Kind kind;
    private long bits;
    private boolean hasEnded;

    ModuleDecoder() {}

    /** Passes over fields that have no ID before them, as in a key's metadata. */
    static void skipFields(RdbInput input) throws IOException {
        ModuleDecoder fields = new ModuleDecoder();
        fields.in = input;
        fields.skipRest();
    }

    static void skipAux(RdbInput in) throws IOException {
        in.readLength(MODULE_ID);
        long start = in.offset();
        long tag = in.readLength("tag of the module's loading phase");
        if (tag != 2) {
            throw in.damage(start, "tag 2 before the module's loading phase", Long.toUnsignedString(tag));
        }
        in.readLength("module's loading phase");
        skipFields(in);
    }

    @Override
    public void begin(RdbInput input) throws IOException {
        in = input;
        kind = null;
        hasEnded = false;
        input.readLength(MODULE_ID);
    }

    @Override
    public boolean next() throws IOException {
        return advance(true);
    }

    @Override
    public void skipRest() throws IOException {
        while (advance(false)) {}
    }

    private boolean advance(boolean readsStrings) throws IOException {
        RdbInput input = requireNonNull(in);
        long start = input.offset();
        long tag = hasEnded ? 0 : input.readLength("module value's tag");
        if (tag == 0) {
            kind = null;
            hasEnded = true;
        } else if (tag == 1 || tag == 2) {
            kind = Kind.INTEGER;
            bits = input.readLength("module integer");
        } else if (tag == 3) {
            kind = Kind.FLOAT;
            bits = input.readIntLe("module float");
        } else if (tag == 4) {
            kind = Kind.DOUBLE;
            bits = input.readLongLe("module double");
        } else if (tag != 5) {
            throw input.damage(start, "a module value's tag from 0 to 5", Long.toUnsignedString(tag));
        } else if (readsStrings) {
            kind = Kind.STRING;
            string = string == null ? new RdbString() : string;
            string.readElement(input, "module string");
        } else {
            input.skipString("module string");
        }
        return !hasEnded;
    }

    @Override
    public Kind kind() {
        if (kind == null) {
            throw new IllegalStateException("the cursor is on no field");
        }
        return kind;
    }

    @Override
    public long integer() {
        check(kind() == Kind.INTEGER);
        return bits;
    }

    @Override
    public double floatingPoint() {
        check(kind() == Kind.FLOAT || kind() == Kind.DOUBLE);
        return kind == Kind.FLOAT ? Float.intBitsToFloat((int) bits) : Double.longBitsToDouble(bits);
    }

    @Override
    public RdbString string() {
        check(kind() == Kind.STRING);
        return requireNonNull(string);
    }

    private void check(boolean hasPart) {
        if (!hasPart) {
            throw new IllegalStateException("this field is of the kind " + kind);
        }
    }
}
