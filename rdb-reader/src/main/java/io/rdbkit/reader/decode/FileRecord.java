package io.rdbkit.reader.decode;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.Dialect;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.RecordKind;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The body of a record that is not a key. Its strings are borrowed until the next record. */
public final class FileRecord {
    public static final String KEYDB_TIME_STAMP = "mvcc-tstamp";
    public static final String KEYDB_MEMBER = "keydb-subexpire-key";
    public static final String KEYDB_MEMBER_EXPIRY = "keydb-subexpire-when";

    private static final byte[] TIME_STAMP_BYTES = KEYDB_TIME_STAMP.getBytes(US_ASCII);
    private static final byte[] MEMBER_BYTES = KEYDB_MEMBER.getBytes(US_ASCII);
    private static final byte[] MEMBER_EXPIRY_BYTES = KEYDB_MEMBER_EXPIRY.getBytes(US_ASCII);

    private final RdbString name = new RdbString();
    private final RdbString value = new RdbString();
    private final long[] numbers = new long[3];
    private int numberCount;
    private int opcode;

    FileRecord() {}

    /**
     * Reads a record's body, except for the two kinds that may be of any size, whose bodies are values. Returns null
     * if the dialect has no such record.
     */
    @Nullable
    RecordKind read(int code, RdbInput in, Dialect dialect, Templates templates) throws IOException {
        opcode = code;
        numberCount = 0;
        switch (code) {
            case Opcode.SELECT_DATABASE -> {
                readDatabase(in);
                return RecordKind.SELECT_DATABASE;
            }
            case Opcode.RESIZE_HINT -> {
                readNumbers(in, "key count", "expiring key count");
                return RecordKind.RESIZE_HINT;
            }
            case Opcode.SLOT_INFO -> {
                readNumbers(in, "slot", "slot's key count", "slot's expiring key count");
                return RecordKind.SLOT_HINT;
            }
            case Opcode.AUX -> {
                return readAux(in);
            }
            case Opcode.FUNCTION -> {
                value.readHeld(in, "function library");
                return RecordKind.FUNCTION;
            }
            case Opcode.PRERELEASE_FUNCTION -> {
                readPrereleaseFunction(in);
                return RecordKind.FUNCTION;
            }
            case Opcode.MODULE_AUX -> {
                return RecordKind.MODULE_AUX;
            }
            default -> {
                return readDialectRecord(in, dialect, templates);
            }
        }
    }

    private @Nullable RecordKind readDialectRecord(RdbInput in, Dialect dialect, Templates templates)
            throws IOException {
        if (opcode == Opcode.VALKEY_SLOT_IMPORT && dialect == Dialect.VALKEY) {
            return RecordKind.SLOT_IMPORT;
        }
        if (opcode == Opcode.HASH_TEMPLATE && dialect == Dialect.REDIS) {
            numbers[numberCount++] = templates.define(in);
            return RecordKind.HASH_TEMPLATE;
        }
        if (opcode == Opcode.ENTERPRISE_SLOT && dialect == Dialect.REDIS) {
            readNumbers(in, "Redis Enterprise slot");
            return RecordKind.SLOT_HINT;
        }
        return null;
    }

    private void readNumbers(RdbInput in, String... names) throws IOException {
        for (String label : names) {
            numbers[numberCount++] = in.readLength(label);
        }
    }

    private void readDatabase(RdbInput in) throws IOException {
        long start = in.offset();
        readNumbers(in, "database");
        if (numbers[0] < 0 || numbers[0] > Limits.MAX_DATABASE) {
            throw in.error(RdbException.Kind.LIMIT, start, "a database under 2^31", Long.toUnsignedString(numbers[0]));
        }
    }

    private RecordKind readAux(RdbInput in) throws IOException {
        name.readHeld(in, "aux name");
        value.readHeld(in, "aux value");
        if (!name.is(MEMBER_BYTES)) {
            return RecordKind.AUX;
        }
        long start = in.offset();
        boolean isAux = in.readByte("record's type") == Opcode.AUX;
        if (isAux) {
            name.readHeld(in, "aux name");
        }
        if (!isAux || !name.is(MEMBER_EXPIRY_BYTES)) {
            throw in.damage(start, "aux " + KEYDB_MEMBER_EXPIRY + " after " + KEYDB_MEMBER, "another record");
        }
        name.readHeld(in, "aux value");
        numbers[numberCount++] = name.parseInteger("milliseconds for the member's expiry");
        return RecordKind.MEMBER_EXPIRY;
    }

    /** Released servers want the name and the engine in the code's first line, so that is where they go. */
    private void readPrereleaseFunction(RdbInput in) throws IOException {
        name.readHeld(in, "function library's name");
        value.readHeld(in, "function library's engine");
        ByteArrayOutputStream code = new ByteArrayOutputStream();
        code.write("#!".getBytes(US_ASCII));
        value.writeTo(code);
        code.write(" name=".getBytes(US_ASCII));
        name.writeTo(code);
        code.write('\n');
        ByteArrayOutputStream description = new ByteArrayOutputStream();
        if (in.readLength("flag for a description") != 0) {
            value.readHeld(in, "function library's description");
            value.writeTo(description);
        }
        value.readHeld(in, "function library");
        value.writeTo(code);
        if (description.size() > 0) {
            code.write(("\n-- " + Bytes.of(description.toByteArray())).getBytes(UTF_8));
        }
        value.set(code.toByteArray(), 0, code.size());
    }

    boolean isKeyDbTimeStamp() {
        return name.is(TIME_STAMP_BYTES);
    }

    /** Whether the next record is a KeyDB member expiry. Its name is too short for a server to compress it. */
    static boolean isMemberExpiryNext(RdbInput in) throws IOException {
        int size = 2 + MEMBER_BYTES.length;
        return in.mayHave(size)
                && in.array[in.position] == (byte) Opcode.AUX
                && in.array[in.position + 1] == MEMBER_BYTES.length
                && Arrays.equals(in.array, in.position + 2, in.position + size, MEMBER_BYTES, 0, MEMBER_BYTES.length);
    }

    public int opcode() {
        return opcode;
    }

    /** An aux field's name. */
    public RdbString name() {
        return name;
    }

    /** An aux field's value, a function library's code, or the member that a KeyDB expiry is for. */
    public RdbString value() {
        return value;
    }

    public int numberCount() {
        return numberCount;
    }

    /** One of a hint's numbers, in the file's order; or the database, the template's number or the member's expiry. */
    public long number(int index) {
        return numbers[index];
    }
}
