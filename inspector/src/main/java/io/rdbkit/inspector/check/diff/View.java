package io.rdbkit.inspector.check.diff;

import io.rdbkit.converter.LossKind;
import io.rdbkit.inspector.Difference.Subject;
import io.rdbkit.reader.ByteView;
import io.rdbkit.reader.KeyFilter;
import io.rdbkit.reader.KeyHeader;
import io.rdbkit.reader.RecordKind;
import io.rdbkit.reader.ValueType;
import io.rdbkit.reader.decode.KeyPrefix;
import io.rdbkit.reader.decode.RdbString;
import io.rdbkit.reader.decode.RecordDecoder;
import java.io.Closeable;
import java.io.IOException;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Which of a file's data is compared, and as what. This one takes it as it is. Several threads use a view at once, but
 * each walks records with the one that {@link #forWalk()} gives it.
 */
public class View implements Closeable {
    private static final Pattern HEIR = Pattern.compile("released_*");

    private final KeyFilter filter;
    private final boolean hasHeirs;
    final boolean comparesConsumerTimes;
    final Timing timing;

    /** The losses are those of a conversion that is being checked. */
    View(KeyFilter filter, Set<LossKind> losses, Timing timing) {
        this.timing = timing;
        this.filter = filter;
        hasHeirs = losses.contains(LossKind.RELEASED_ENTRIES);
        comparesConsumerTimes = !losses.contains(LossKind.CONSUMER_TIMES);
    }

    /** A view that may keep state for one thread, which closes it. */
    View forWalk() {
        return this;
    }

    /** Whether the key is compared. This may change its name, database and value in place. */
    boolean includesKey(RecordDecoder key) throws IOException {
        return filter.accepts(key);
    }

    /** Whether a record that is not a key, but does hold data, is compared. */
    boolean includesRecord(RecordDecoder record) throws IOException {
        if (record.kind() == RecordKind.FUNCTION && !filter.acceptsFunctions()) {
            return false;
        }
        return !filter.picksKeys() || record.kind() == RecordKind.MEMBER_EXPIRY;
    }

    /** A string, element or member of the current key, borrowed until the next call. */
    ByteView value(ByteView stored) throws IOException {
        return stored;
    }

    ByteView fieldValue(ByteView field, ByteView stored) throws IOException {
        return stored;
    }

    /** A running server, whose check alone has a timing, may store a score of -0 as 0. The sum does the same. */
    double score(double stored) {
        return timing.equals(Timing.NONE) ? stored : stored + 0.0;
    }

    /** Whether {@link #value} changes anything in the current key. */
    boolean masksValues() {
        return false;
    }

    /** Whether deleted stream entries and zipmaps, with their spare bytes, count as data. */
    boolean showsHiddenData() {
        return false;
    }

    /** Whether a stream's impossible counters are seen as the nearest possible ones. */
    boolean correctsCounters() {
        return false;
    }

    /** Whether the key is in a part of a split where it does not belong, and so is the partner of no other. */
    boolean isMisplaced(KeyHeader key) {
        return false;
    }

    /** The parts of a split in which each record that is not a key is, or should be. */
    IntStream partsWithRecords() {
        return IntStream.of(0);
    }

    /** Whether a module's data before the keys and after them are two records, as they are to a merge. */
    boolean separatesModulePhases() {
        return false;
    }

    /** The flags by which a {@link Join} treats records of one name on this side. */
    int repeatFlags(Subject subject) {
        return subject == Subject.KEY || subject == Subject.FUNCTION ? 0 : Join.REPEATABLE;
    }

    boolean includesElement(long expiresAtMillis) {
        return true;
    }

    boolean includesMetadata(KeyPrefix.Metadata metadata) {
        return true;
    }

    /** Whether data of a kind that some targets lack is compared. */
    boolean includes(LossKind kind) {
        return true;
    }

    long keyExpiry(long stored) {
        return stored;
    }

    long elementExpiry(ValueType type, long stored) {
        return stored;
    }

    /** Whether a conversion made up this consumer, to own the pending entries that had no owner. */
    final boolean isHeir(RdbString consumer, long seenAtMillis) {
        return hasHeirs
                && (seenAtMillis == 0 || !comparesConsumerTimes)
                && HEIR.matcher(consumer.copyFromMemory().utf8()).matches();
    }

    @Override
    public void close() throws IOException {}
}
