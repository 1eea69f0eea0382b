package io.rdbkit.inspector.damage.explain;

import io.rdbkit.encodings.EntryCursor;
import io.rdbkit.encodings.internal.Endian;
import io.rdbkit.inspector.ExplainedField.Role;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.Dialect;
import io.rdbkit.reader.ModuleType;
import io.rdbkit.reader.StreamId;
import io.rdbkit.reader.decode.KeyPrefix;
import io.rdbkit.reader.decode.Opcode;
import io.rdbkit.reader.decode.RdbString;
import io.rdbkit.reader.decode.RecordDecoder;
import io.rdbkit.reader.decode.Scores;
import io.rdbkit.reader.decode.StoredType;
import io.rdbkit.reader.decode.StreamField;
import io.rdbkit.reader.decode.StreamNode;
import java.time.Instant;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;

/** Says what a number means, from the name that the decoders give it and the fields that came before. */
final class Meanings {
    static final String RECORD_TYPE = "record's type";
    static final String CHECKSUM = "checksum";

    private static final String ENTRY_FLAGS = "entry's flags";
    private static final String ENTRY_END = "entry's item count";
    private static final Set<String> DATA = Set.of(
            "member",
            "field",
            "value",
            "score",
            "index",
            "master field",
            "template's field",
            "integer value",
            "floating-point value",
            "module integer",
            "module float",
            "module double");
    private static final List<String> MODULE_TAGS =
            List.of("no more values", "signed integer", "unsigned integer", "float", "double", "string");
    private static final List<String> ARRAY_TAGS = List.of("string", "integer", "double", "small string");
    private static final List<String> NODE_KINDS = List.of("unknown", "one plain element", "packed");

    private final RecordDecoder decoder;

    private long expectedChecksum;
    private long earliestExpiry;
    private boolean sequenceIsNext;
    private StreamId nodeId = new StreamId(0, 0);
    private long entryMillis;
    private boolean inDeletedEntry;
    private boolean entryHasEnded;

    Meanings(RecordDecoder decoder) {
        this.decoder = decoder;
    }

    /** Notes the checksum of all that has been read, because the stored one comes next. */
    long expectChecksum() {
        expectedChecksum = decoder.input().checksum();
        return expectedChecksum;
    }

    /** Call it once for each number, in the input's order. */
    String of(String name, long value) {
        String number = Long.toUnsignedString(value);
        return switch (name) {
            case RECORD_TYPE -> recordType((int) value);
            case CHECKSUM -> checksum(value);
            case "expiry in seconds" -> value + ": " + Instant.ofEpochSecond(value);
            case "expiry in milliseconds", "start time", "delivery time", "time when the consumer was seen" ->
                Words.time(value);
            case "time when the consumer was active" -> value == -1 ? "never" : Words.time(value);
            case "earliest field expiry" -> {
                earliestExpiry = value;
                yield Words.time(value);
            }
            case "field expiry" -> value == 0 || value == -1 ? "none" : Words.time(value);
            case "field expiry after the earliest" ->
                value == 0 ? "none" : number + ", for " + Words.time(earliestExpiry + value - 1);
            case "score", "floating-point value", "module double" -> Scores.format(Double.longBitsToDouble(value));
            case "module float" -> Float.toString(Float.intBitsToFloat((int) value));
            case "score's length" ->
                value < 253 ? Words.count(value, "byte") : choice(value - 253, List.of("nan", "inf", "-inf"));
            case "integer value", "module integer" -> Long.toString(value);
            case "module type" -> new ModuleType(value).toString();
            case "metadata class" -> new KeyPrefix.Metadata((int) value, Bytes.of("")).name();
            case "module value's tag" -> number + ": " + choice(value, MODULE_TAGS);
            case "value's tag" -> number + ": " + choice(value, ARRAY_TAGS);
            case "node's kind" -> number + ": " + choice(value, NODE_KINDS);
            case "group's count of entries read" -> value == -1 ? "not known" : number;
            case "key flags", "memcached flags" -> "0x" + Integer.toHexString((int) value);
            default -> name.endsWith(" ID") ? idPart(number) : number;
        };
    }

    /** Like {@link #of}, for every entry of a packed value. The result is for one that is an integer. */
    String ofEntry(String name, EntryCursor entry) {
        long value = entry.integer();
        inDeletedEntry &= !entryHasEnded;
        entryHasEnded = name.equals(ENTRY_END);
        if (!entry.isInteger()) {
            return "";
        }
        return switch (name) {
            case ENTRY_FLAGS -> {
                inDeletedEntry = (value & StreamNode.DELETED) != 0;
                yield value
                        + (inDeletedEntry ? ": deleted, " : ": live, ")
                        + ((value & StreamNode.SAME_FIELDS) != 0 ? "with the master fields" : "with its own fields");
            }
            case "entry's time after the node's" -> {
                entryMillis = nodeId.millis() + value;
                yield Long.toString(value);
            }
            case "entry's sequence after the node's" ->
                value + ", so its ID is " + new StreamId(entryMillis, nodeId.sequence() + value);
            case "field expiry" -> of(name, value);
            default -> Long.toString(value);
        };
    }

    /** Whether the last entry belongs to a stream entry that was deleted. */
    boolean isInDeletedEntry() {
        return inDeletedEntry;
    }

    static Role roleOf(String name) {
        return DATA.contains(name) || name.contains("expiry") ? Role.DATA : Role.STRUCTURE;
    }

    /** A remark on a string, which has been expanded, or nothing. */
    String noteOn(String name, RdbString string) {
        if (name.equals(StreamField.NODE_ID.label()) && string.length() == 16) {
            byte[] id = string.array();
            nodeId = new StreamId(Endian.getLongBe(id, string.offset()), Endian.getLongBe(id, string.offset() + 8));
            return nodeId.toString();
        }
        return name.equals("key") ? "in database " + decoder.database() : "";
    }

    private String idPart(String number) {
        sequenceIsNext = !sequenceIsNext;
        return (sequenceIsNext ? "milliseconds " : "sequence ") + number;
    }

    private String checksum(long stored) {
        if (stored == 0) {
            return "zero: checksums were turned off";
        }
        return "CRC-64 " + HexFormat.of().toHexDigits(stored) + (stored == expectedChecksum ? ": right" : ": wrong");
    }

    private String recordType(int code) {
        StoredType type = decoder.typeOf(code);
        if (type != null) {
            String encoding = type.encoding().equals(type.type().label()) ? "" : " as " + type.encoding();
            return "type " + code + ": " + type.type().label() + encoding;
        }
        if (code == Opcode.END) {
            expectChecksum();
        }
        return opcode(code, decoder.header().dialect());
    }

    private static String opcode(int code, Dialect dialect) {
        boolean isRedis = dialect == Dialect.REDIS;
        return switch (code) {
            case Opcode.END -> "end of the snapshot";
            case Opcode.SELECT_DATABASE -> "select a database";
            case Opcode.EXPIRY_SECONDS, Opcode.EXPIRY_MILLIS -> "expiry of the next key";
            case Opcode.RESIZE_HINT -> "size of the database, as a hint";
            case Opcode.AUX -> "aux field";
            case Opcode.FREQUENCY -> "access frequency of the next key";
            case Opcode.IDLE -> "idle time of the next key";
            case Opcode.MODULE_AUX -> "a module's own data";
            case Opcode.PRERELEASE_FUNCTION -> "function library, from a Redis 7.0 release candidate";
            case Opcode.FUNCTION -> "function library";
            case Opcode.SLOT_INFO -> "size of a cluster slot, as a hint";
            case Opcode.KEY_METADATA ->
                isRedis ? "metadata of the next key" : dialect == Dialect.VALKEY ? "slot import under way" : "unknown";
            case Opcode.HASH_TEMPLATE -> isRedis ? "hash template" : "unknown";
            case Opcode.DRAGONFLY_KEY_FLAGS -> dialect == Dialect.DRAGONFLY ? "flags of the next key" : "unknown";
            case Opcode.ENTERPRISE_SLOT, Opcode.ENTERPRISE_LRU -> isRedis ? "Redis Enterprise hint" : "unknown";
            default -> "unknown";
        };
    }

    private static String choice(long index, List<String> choices) {
        return index >= 0 && index < choices.size() ? choices.get((int) index) : "unknown";
    }
}
