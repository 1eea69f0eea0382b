package io.rdbkit.inspector.check.verify;

import io.rdbkit.converter.spill.HashGroups;
import io.rdbkit.converter.spill.KeyedHash;
import io.rdbkit.converter.target.StreamCounterRule;
import io.rdbkit.inspector.VerifyWarning.Kind;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.decode.RecordDecoder;
import io.rdbkit.reader.decode.StoredType;
import io.rdbkit.reader.decode.StreamDecoder;
import io.rdbkit.reader.decode.StreamField;
import io.rdbkit.reader.decode.StreamNode;
import java.io.IOException;

/** Checks a stream's entries against its counts, and that its groups, consumers and pending entries fit together. */
final class StreamCheck {

    private final StreamNames names;
    private final StreamCounterRule counters = new StreamCounterRule();
    private long liveCount;
    private boolean ascending;
    private boolean hasDeadNode;
    private long topMillis;
    private long topSequence;

    StreamCheck(KeyedHash hash, HashGroups groups) {
        names = new StreamNames(hash, groups);
    }

    void check(RecordDecoder record, LzfCheck lzf, Warnings warnings) throws IOException {
        StreamDecoder stream = record.value().stream();
        names.begin();
        liveCount = 0;
        ascending = true;
        hasDeadNode = false;
        for (StreamField field; (field = stream.next()) != StreamField.END; ) {
            counters.correct(field, stream.number());
            switch (field) {
                case NODE -> {
                    checkNode(stream.entries());
                    NodeCheck.warnOfBackLengths(stream.node(), record, warnings);
                }
                case LENGTH -> checkLength(stream, record, warnings);
                case LAST_ID -> ascending &= liveCount == 0 || compareWithTop(stream.millis(), stream.sequence()) >= 0;
                case IDEMPOTENCY_WINDOW_SECONDS ->
                    checkSetting(stream, field, StreamField.MAX_IDEMPOTENCY_WINDOW_SECONDS);
                case IDEMPOTENCY_MAX_ENTRIES -> checkSetting(stream, field, StreamField.MAX_IDEMPOTENCY_ENTRIES);
                case MESSAGE_NAME -> lzf.check(stream.string());
                default -> names.accept(field, stream);
            }
        }
        names.check(record.input());
        if (hasDeadNode) {
            warnings.add(Kind.DEAD_STREAM_NODES, "a stream node with no live entry, which Redis 8.8 refuses", record);
        }
        if (counters.isCorrected()) {
            warnings.add(
                    Kind.WRONG_STREAM_COUNTERS,
                    "a stream with fewer entries ever added than it has or a group has read, which Redis after 8.8.0 refuses",
                    record);
        }
        if (!ascending) {
            warnings.add(
                    Kind.WRONG_ORDER,
                    "a stream whose IDs do not rise up to its last ID, for which a server gives wrong ranges",
                    record);
        }
    }

    /** Real files of older servers have wrong lengths, which those servers load if the stream has any node. */
    private void checkLength(StreamDecoder stream, RecordDecoder record, Warnings warnings) throws RdbException {
        if (stream.number() == liveCount) {
            return;
        }
        if (record.storedType() == StoredType.STREAM_5 || (liveCount == 0 && !hasDeadNode)) {
            throw stream.damage("the count of live entries, " + liveCount, Long.toUnsignedString(stream.number()));
        }
        warnings.add(
                Kind.WRONG_STREAM_LENGTHS,
                "a stream whose stated length is not its number of entries, which Redis 8.8 refuses",
                record);
    }

    private void checkNode(StreamNode node) throws IOException {
        hasDeadNode |= node.liveCount() == 0;
        while (node.nextEntry()) {
            if (!node.isDeleted()) {
                ascending &= liveCount == 0 || compareWithTop(node.millis(), node.sequence()) > 0;
                topMillis = node.millis();
                topSequence = node.sequence();
                liveCount++;
            }
        }
    }

    private int compareWithTop(long millis, long sequence) {
        return millis != topMillis
                ? Long.compareUnsigned(millis, topMillis)
                : Long.compareUnsigned(sequence, topSequence);
    }

    private static void checkSetting(StreamDecoder stream, StreamField field, long max) throws RdbException {
        if (stream.number() < 1 || stream.number() > max) {
            throw stream.damage("an " + field.label() + " from 1 to " + max, Long.toUnsignedString(stream.number()));
        }
    }
}
