package io.rdbkit.inspector.survey.model;

import static io.rdbkit.inspector.survey.model.Generation.REDIS_4_0;
import static io.rdbkit.inspector.survey.model.Generation.REDIS_5_0;
import static io.rdbkit.inspector.survey.model.Generation.REDIS_6_0;
import static io.rdbkit.inspector.survey.model.Generation.REDIS_6_2;
import static io.rdbkit.inspector.survey.model.Generation.REDIS_7_0;
import static io.rdbkit.inspector.survey.model.Generation.REDIS_7_2;
import static io.rdbkit.inspector.survey.model.Generation.REDIS_7_4;
import static io.rdbkit.inspector.survey.model.Generation.VALKEY_8_0;

import io.rdbkit.converter.Target;
import io.rdbkit.inspector.Allocator;
import io.rdbkit.inspector.ServerSettings;
import java.util.Map;

/**
 * The price of each structure of a 64-bit server. This class has those of Redis up to 8.0 and of Valkey up to 8.0,
 * and its subclasses what the two families have changed since. It is immutable.
 */
public sealed class ServerModel permits Redis8Model, Valkey9Model {
    static final int OBJECT = 16;
    static final int POINTER = 8;
    static final int EXPIRY = 8;
    static final int TABLE_ENTRY = 24;
    static final int SKIP_LEVEL = 16;
    static final int MAX_EMBEDDED_STRING = 44;

    /** What Redis keeps before a field that expires. */
    static final int FIELD_EXPIRY = 16;

    /** The mean share of one field in Redis's index of expiries, which {@code MEMORY USAGE} leaves out. */
    private static final double FIELD_EXPIRY_INDEX = 4;

    private static final int SHARED_INTEGERS = 10_000;

    final Generation generation;
    final SizeClasses allocator;
    final Map<String, String> settings;
    final boolean isCluster;
    private final Target target;
    private final boolean roundsStrings;
    private final boolean roundsPacked;
    private final boolean sharesIntegers;
    private final long tableEntry;
    private final double skipNode;

    ServerModel(Target target, Allocator allocator, ServerSettings settings) {
        this.target = target;
        this.generation = Generation.of(target);
        this.allocator = new SizeClasses(allocator);
        this.settings = settings.values();
        isCluster = Directive.CLUSTER_ENABLED.textIn(this.settings).equals("yes");
        roundsStrings = isAtLeast(REDIS_6_0);
        roundsPacked = isAtLeast(REDIS_7_0);
        // A shared object has no place for each key's own time or count of access.
        sharesIntegers = Directive.MAXMEMORY.numberIn(this.settings) == 0
                || !Directive.MAXMEMORY_POLICY.textIn(this.settings).matches(".*-l..");
        tableEntry = this.allocator.round(TABLE_ENTRY);
        skipNode = this.allocator.meanSkipNode(24);
    }

    public static ServerModel of(Target server, Allocator allocator, ServerSettings settings) {
        return switch (Generation.of(server)) {
            case REDIS_8_8 -> new Redis8Model(server, allocator, settings);
            case VALKEY_9_0, VALKEY_9_1 -> new Valkey9Model(server, allocator, settings);
            default -> new ServerModel(server, allocator, settings);
        };
    }

    public final Target target() {
        return target;
    }

    /** False if the prices are borrowed from another release. */
    public final boolean isMeasured() {
        return Generation.isMeasured(target);
    }

    final boolean isAtLeast(Generation other) {
        return generation.isAtLeast(other);
    }

    final long round(long byteCount) {
        return allocator.round(byteCount);
    }

    /** A key's name, its object and its entries in the keyspace, for a value that is allocated apart. */
    void key(Footprint sum, long nameLength, boolean expires) {
        keyEntry(sum, nameLength, expires);
        sum.add(OBJECT, round(OBJECT));
    }

    private void keyEntry(Footprint sum, long nameLength, boolean expires) {
        sum.add(0, expires ? tableEntry : 0);
        if (generation == VALKEY_8_0) {
            sum.add(round(2 * POINTER + 1 + bareString(nameLength)));
            return;
        }
        // In a cluster, Redis 7.0 and 7.2 link the entries of a slot, and earlier releases index the names again.
        int links = isCluster && (generation == REDIS_7_0 || generation == REDIS_7_2) ? 2 * POINTER : 0;
        long index = isCluster && !isAtLeast(REDIS_7_0) ? RadixShape.guessBytesForName(nameLength) : 0;
        long name = round(bareString(nameLength));
        long countedName =
                roundsStrings ? name : generation == REDIS_4_0 ? withLongHeader(nameLength) : bareString(nameLength);
        sum.add(TABLE_ENTRY + links + countedName, round(TABLE_ENTRY + links) + name + index);
    }

    /** A whole key whose value is an integer. */
    void integerKey(Footprint sum, long nameLength, boolean expires, long value) {
        keyEntry(sum, nameLength, expires);
        sum.add(OBJECT, sharesIntegers && value >= 0 && value < SHARED_INTEGERS ? 0 : round(OBJECT));
    }

    /** A whole key whose value is any other string. Returns how the value is held. */
    Encoding stringKey(Footprint sum, long nameLength, boolean expires, long length) {
        if (length > MAX_EMBEDDED_STRING) {
            return rawStringKey(sum, nameLength, expires, length);
        }
        keyEntry(sum, nameLength, expires);
        long object = round(OBJECT + withLongHeader(length));
        sum.add(isAtLeast(REDIS_7_0) ? object : OBJECT + length + 2, object);
        return Encoding.EMBSTR;
    }

    final Encoding rawStringKey(Footprint sum, long nameLength, boolean expires, long length) {
        key(sum, nameLength, expires);
        string(sum, length);
        return Encoding.RAW;
    }

    /** A string with an allocation of its own. */
    void string(Footprint sum, long length) {
        long allocated = round(bareString(length));
        sum.add(roundsStrings ? allocated : bareString(length), allocated);
    }

    /** A ziplist, listpack or intset. */
    void packed(Footprint sum, long byteCount) {
        long allocated = round(byteCount);
        sum.add(roundsPacked ? allocated : byteCount, allocated);
    }

    /** A structure that {@code MEMORY USAGE} counts by its declared size. */
    final void struct(Footprint sum, long byteCount) {
        sum.add(byteCount, round(byteCount));
    }

    boolean holdsFieldExpiries() {
        return isAtLeast(REDIS_7_4);
    }

    /** Whether a hash with field expiries can be packed. */
    boolean packsFieldExpiries() {
        return true;
    }

    void listpackWithExpiries(Footprint sum, long byteCount) {
        packed(sum, byteCount);
        sum.add(round(32));
    }

    void quicklist(Footprint sum) {
        struct(sum, 40);
    }

    void quicklistNode(Footprint sum, long byteCount) {
        struct(sum, isAtLeast(REDIS_7_0) ? 40 : 32);
        packed(sum, byteCount);
    }

    /** A set's table with its entries, but without the members' text. */
    void setTable(Footprint sum, long memberCount) {
        long slots = TableSlots.of(memberCount);
        table(sum, slots);
        double allocated = isAtLeast(REDIS_7_2) ? keyOnlyEntries(memberCount) : (double) (memberCount * tableEntry);
        // Valkey 8.0 counts only the entries that it has, which is one for about a third of the members.
        sum.addMean((double) (memberCount * (generation == VALKEY_8_0 ? 5 : TABLE_ENTRY)), allocated);
    }

    /** Where entries have no values, the last of each chain is the bare key, and each other takes two pointers. */
    final double keyOnlyEntries(long entryCount) {
        return (double) round(2 * POINTER) * ((double) entryCount - TableSlots.usedBy(entryCount));
    }

    /** A field and its value, without their entry in the table. */
    void hashField(Footprint sum, long fieldLength, long valueLength, boolean expires) {
        long field = bareString(fieldLength) + (expires ? FIELD_EXPIRY : 0);
        long allocated = round(field);
        sum.add(roundsStrings ? allocated : field, allocated);
        string(sum, valueLength);
    }

    /** A hash's table with its entries. For {@link Filling#OUTGROWN}, {@code packedCount} fields had been packed. */
    void hashTable(Footprint sum, long fieldCount, Filling filling, long packedCount) {
        table(sum, hashSlots(fieldCount, filling, packedCount));
        sum.add(fieldCount * TABLE_ENTRY, fieldCount * tableEntry);
    }

    long hashSlots(long fieldCount, Filling filling, long packedCount) {
        return switch (filling) {
            case ROWS -> slots(isAtLeast(REDIS_5_0), fieldCount);
            case EXPIRING_ROWS -> slots(false, fieldCount);
            case UNPACKED -> slots(isAtLeast(REDIS_7_0), fieldCount);
            case OUTGROWN ->
                TableSlots.afterConversion(
                        packedCount, fieldCount, isAtLeast(REDIS_7_0), roomAskedFor(fieldCount, packedCount));
        };
    }

    /** When a hash outgrows its packed form, most servers ask for room for only the fields that are still to come. */
    long roomAskedFor(long fieldCount, long packedCount) {
        return fieldCount - packedCount - 1;
    }

    /** The index of one hash's field expiries. */
    void fieldExpiries(Footprint sum, FieldExpiries expiries) {
        sum.addMean(0, FIELD_EXPIRY + POINTER + FIELD_EXPIRY_INDEX * (double) expiries.count());
    }

    /** A member and its node, whose height is random, without its entry in the table. */
    void skipListMember(Footprint sum, long length) {
        sum.addMean(skipNode);
        string(sum, length);
    }

    /** A sorted set's head, and its table with the entries. */
    void skipList(Footprint sum, long memberCount, Filling filling) {
        long slots = slots(isAtLeast(filling == Filling.UNPACKED ? REDIS_7_2 : REDIS_5_0), memberCount);
        long headNode = round(24 + SKIP_LEVEL * (generation == REDIS_5_0 ? 64 : 32));
        struct(sum, 2 * POINTER);
        sum.add(memberCount * TABLE_ENTRY, memberCount * tableEntry);
        if (generation == REDIS_4_0) {
            sum.add(POINTER * slots, POINTER * slots + round(96) + round(32) + headNode);
        } else {
            table(sum, slots);
            struct(sum, 32);
            sum.add(headNode);
        }
    }

    private static long slots(boolean isSizedBeforehand, long entryCount) {
        return isSizedBeforehand ? TableSlots.of(entryCount) : TableSlots.grownTo(entryCount);
    }

    final void table(Footprint sum, long slotCount) {
        struct(sum, isAtLeast(REDIS_7_0) ? 56 : 96);
        sum.add(POINTER * slotCount);
    }

    /** The buckets of one of the keyspace's tables: that of keys, or that of expiries. */
    double keyspaceTable(long keyCount) {
        return (double) (POINTER * TableSlots.of(keyCount));
    }

    /** What one slot's table of keys, or of expiries, takes besides its buckets. */
    int slotTableHead(boolean isOfExpiries) {
        return 64;
    }

    void streamHead(Footprint sum) {
        long size = isAtLeast(REDIS_7_0) ? 80 : 40;
        sum.add(isAtLeast(REDIS_6_2) ? size : 0, round(size));
    }

    /** A radix tree of IDs. Most servers charge a flat rate for each node, far above its real size. */
    void idTree(Footprint sum, RadixShape tree) {
        long allocated = treeBytes(tree);
        boolean countsExactly = isAtLeast(VALKEY_8_0) && generation != REDIS_7_4;
        sum.add(countsExactly ? allocated : 16 * tree.keyCount() + 244 * tree.nodeCount(), allocated);
    }

    /** A radix tree of the names of groups, consumers or producers, or another that most servers do not count. */
    void sideTree(Footprint sum, RadixShape tree) {
        sum.add(0, treeBytes(tree));
    }

    final long treeBytes(RadixShape tree) {
        return round(isAtLeast(VALKEY_8_0) && generation != REDIS_7_4 ? 32 : 24) + tree.byteCount();
    }

    void streamGroup(Footprint sum) {
        struct(sum, isAtLeast(REDIS_7_0) ? 40 : 32);
    }

    void streamConsumer(Footprint sum, long nameLength) {
        struct(sum, isAtLeast(REDIS_7_2) ? 32 : 24);
        sum.add(nameLength, round(bareString(nameLength)));
    }

    void pendingEntry(Footprint sum) {
        struct(sum, 24);
    }

    /** A string's bytes with the narrowest header for their length and a closing zero. */
    static long bareString(long length) {
        return length > 0 && length < 32 ? length + 2 : withLongHeader(length);
    }

    static long withLongHeader(long length) {
        return length + (length < 1 << 8 ? 4 : length < 1 << 16 ? 6 : length < 1L << 32 ? 10 : 18);
    }

    /** An object that has its key's name in it. A long name always gets room for an expiry. */
    static long objectWithName(long nameLength, boolean expires) {
        return OBJECT + 1 + bareString(nameLength) + (expires || nameLength >= 128 ? EXPIRY : 0);
    }
}
