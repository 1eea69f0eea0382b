package io.rdbkit.inspector.damage.explain;

import io.rdbkit.inspector.ExplainOptions;
import io.rdbkit.inspector.ExplainedField;
import io.rdbkit.inspector.ExplainedField.Role;
import io.rdbkit.inspector.Listener;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.UsageException;
import io.rdbkit.reader.resync.Image;
import java.io.IOException;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/** Passes fields on, marks the byte that was asked for, and folds those that are far from it into one. */
public final class FieldSink {
    /** How much of a record's start is always shown, which is usually enough for its key. */
    private static final int RECORD_HEAD = 64;

    private static final int MARK_REACH = 128;
    private static final int RAW_REACH = 32;

    private record Field(
            @Override long offset,
            @Override long length,
            @Override Bytes bytes,
            @Override String name,
            @Override String meaning,
            @Override Role role,
            @Override int depth,
            @Override boolean isExpanded,
            @Override long recordOffset,
            @Override OptionalInt markedIndex)
            implements ExplainedField {}

    private final Listener<ExplainedField> consumer;
    private final boolean isFull;
    private final long mark;

    private long recordOffset;
    private long foldedOffset;
    private long foldedLength;
    private boolean showsExpanded = true;
    private boolean hasShownDamage;
    private boolean hasShownMark;
    private long shownEnd;
    private @Nullable Image image;

    public FieldSink(Listener<ExplainedField> consumer, ExplainOptions options) {
        this.consumer = consumer;
        isFull = options.hasFullDetail();
        mark = options.offset().orElse(-1);
    }

    boolean isFull() {
        return isFull;
    }

    /** The offset of the byte that was asked for, or -1 if there is none at that level. */
    long mark(Level level) {
        return level == Level.EXPANDED ? -1 : mark;
    }

    void checkMarkIsWithin(long byteCount) {
        if (mark >= byteCount) {
            throw new UsageException("offset " + mark + " is past the end: the input has "
                    + Words.count(byteCount, "byte") + ", after any file compression is taken off.");
        }
    }

    void beginRecord(long offset) throws IOException {
        flush();
        recordOffset = offset;
        shownEnd = offset;
    }

    /** Says where the LZF string lies that the next expanded fields come from. */
    void beginExpansion(long start, long end) {
        showsExpanded = isNearMark(start, end) || end <= recordOffset + RECORD_HEAD;
    }

    void add(Level level, long offset, Bytes bytes, String name, String meaning, Role role) throws IOException {
        add(level, offset, bytes.length(), bytes, name, meaning, role);
    }

    void add(Level level, long offset, long length, Bytes bytes, String name, String meaning, Role role)
            throws IOException {
        if (length == 0) {
            return;
        }
        if (level == Level.EXPANDED) {
            if (showsExpanded) {
                send(level, offset, length, bytes, name, meaning, role);
            }
        } else if (offset < recordOffset + RECORD_HEAD || isNearMark(offset, offset + length)) {
            send(level, offset, length, bytes, name, meaning, role);
        } else {
            foldedOffset = foldedLength == 0 ? offset : foldedOffset;
            foldedLength += length;
        }
    }

    /** Shows the first fault that it is told of: the one nearest to the bytes knows most about them. */
    void addDamage(Level level, long offset, Bytes bytes, RdbException fault) throws IOException {
        if (!hasShownDamage) {
            hasShownDamage = true;
            if (level == Level.EXPANDED || mark < offset || mark >= offset + bytes.length()) {
                showMark();
            }
            String meaning = "expected " + fault.expected() + ", found " + fault.found();
            send(level, offset, bytes.length(), bytes, "DAMAGE", meaning, Role.DAMAGED);
        }
    }

    boolean hasShownDamage() {
        return hasShownDamage;
    }

    /** Where damage hides the meaning of the marked byte, has it shown as it is in this image. */
    void showMarkFrom(Image source) {
        image = source;
    }

    /** Shows the bytes round a mark that is in no record. */
    void showMarkAlone(Image source) throws IOException {
        beginRecord(Math.max(0, mark - RAW_REACH));
        showMarkFrom(source);
        showMark();
    }

    private void showMark() throws IOException {
        flush();
        if (image == null || hasShownMark || mark < shownEnd || mark >= image.size()) {
            return;
        }
        long start = Math.max(shownEnd, mark - RAW_REACH);
        addAlways(shownEnd, start - shownEnd, "not shown", Words.count(start - shownEnd, "byte") + " of the damage");
        Bytes bytes = Bytes.of(image.bytes(start, (int) (mark - start) + RAW_REACH));
        send(Level.RECORD, start, bytes.length(), bytes, "unreadable bytes", Words.quoted(bytes), Role.SKIPPED);
    }

    /** Passes over bytes with a remark, however far from the mark they are. */
    void addAlways(long offset, long length, String name, String meaning) throws IOException {
        if (length > 0) {
            send(Level.RECORD, offset, length, Bytes.of(""), name, meaning, Role.SKIPPED);
        }
    }

    void flush() throws IOException {
        long length = foldedLength;
        if (length > 0) {
            foldedLength = 0;
            String meaning = Words.count(length, "byte") + " far from the offset";
            send(Level.RECORD, foldedOffset, length, Bytes.of(""), "not shown", meaning, Role.SKIPPED);
        }
    }

    private boolean isNearMark(long start, long end) {
        return mark < 0 || isFull || (start - MARK_REACH <= mark && mark < end + MARK_REACH);
    }

    private void send(Level level, long offset, long length, Bytes bytes, String name, String meaning, Role role)
            throws IOException {
        flush();
        long index = mark(level) - offset;
        hasShownMark |= index >= 0 && index < bytes.length();
        shownEnd = level == Level.EXPANDED || role == Role.DAMAGED ? shownEnd : offset + length;
        consumer.accept(new Field(
                offset,
                length,
                bytes,
                name,
                meaning,
                role,
                level == Level.RECORD ? 0 : 1,
                level == Level.EXPANDED,
                recordOffset,
                index >= 0 && index < bytes.length() ? OptionalInt.of((int) index) : OptionalInt.empty()));
    }
}
