package io.rdbkit.inspector.damage.salvage;

import io.rdbkit.converter.encode.KeyAttributes;
import io.rdbkit.converter.encode.ValueEncoder;
import io.rdbkit.converter.encode.ValuePourer;
import io.rdbkit.converter.spill.Places;
import io.rdbkit.converter.spill.RepeatFinder;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.ValueType;
import io.rdbkit.reader.decode.Elements;
import io.rdbkit.reader.decode.FileHeader;
import io.rdbkit.reader.decode.RecordDecoder;
import io.rdbkit.reader.decode.Shape;
import io.rdbkit.reader.decode.StreamDecoder;
import io.rdbkit.reader.decode.StreamField;
import io.rdbkit.reader.decode.StreamNode;
import io.rdbkit.reader.resync.Image;
import io.rdbkit.reader.resync.RowProfile;
import java.io.Closeable;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * Makes a key of what is sound in a damaged collection: the elements before the damage, without any repeats. It reads
 * the value twice, first to count them and then to encode them.
 */
final class SoundParts implements Closeable {
    // How many elements before the first doubtful one are given up, since the damage may have begun in them.
    private static final int PACKED_MARGIN = 1;
    private static final int TEXT_MARGIN = 2;
    private static final int BINARY_MARGIN = 16;

    private final Image image;
    private final RecordDecoder decoder;
    private final ValueEncoder encoder = new ValueEncoder(null);
    private final RepeatFinder members = new RepeatFinder();
    private long repeatCount;
    private boolean hasLastElement;

    SoundParts(Image image, FileHeader header) {
        this.image = image;
        decoder = RecordDecoder.detached(image.name(), header);
    }

    /**
     * Returns a decoder on the new key, which is borrowed until the next call, or null if no part is sound. The span is
     * the damaged record.
     */
    @Nullable
    RecordDecoder open(Spans.Span span) throws IOException {
        repeatCount = 0;
        hasLastElement = false;
        try {
            boolean hasPart = switch (reread(span).type()) {
                case LIST, SET, SORTED_SET, HASH -> pourElements(span);
                case STREAM -> pourNodes(span);
                default -> false;
            };
            if (!hasPart) {
                return null;
            }
            encoder.end();
            return encoder.openKey(decoder.key(), new KeyAttributes().copyFrom(decoder));
        } catch (RdbException e) {
            return null;
        }
    }

    /** What was left out of the last key, if that is not simply everything from the damage on. */
    String describeLoss() {
        return repeatCount == 0
                ? ""
                : (hasLastElement ? "whole, but for " : "also without ")
                        + repeatCount
                        + (repeatCount == 1 ? " repeated element" : " repeated elements");
    }

    private RecordDecoder reread(Spans.Span span) throws IOException {
        decoder.input().pointAt(image.open(span.start(), span.end()), span.start());
        decoder.resume(span.database(), span.end());
        decoder.next();
        return decoder;
    }

    private boolean pourElements(Spans.Span span) throws IOException {
        ValueType type = decoder.type();
        long count = countElements(span.has(Spans.UNALTERED));
        try (Places repeats = new Places()) {
            members.losers(false, repeats);
            Places.Cursor cursor = repeats.new Cursor(0);
            Elements elements = reread(span).elements();
            encoder.begin(type);
            for (long i = 0; i < count && elements.next(); i++) {
                if (cursor.contains(i)) {
                    repeatCount++;
                } else {
                    ValuePourer.pourElement(type, elements, encoder);
                }
            }
        }
        // If every element reads and none repeats, nothing says which are wrong.
        return count > 0 && (!hasLastElement || repeatCount > 0);
    }

    /** Also tells {@link #members} of each. Bytes that are {@code unaltered} are only cut short, or written wrongly. */
    private long countElements(boolean unaltered) throws IOException {
        boolean isPlain = decoder.storedType().layout().shape() == Shape.ROWS;
        RowProfile profile = new RowProfile(decoder.type());
        boolean isText = true;
        long count = 0;
        members.close();
        try {
            for (Elements row = decoder.elements(); ; count++) {
                if (!row.next()) {
                    hasLastElement = true;
                    return count;
                }
                if ((row.hasScore() && Double.isNaN(row.score())) || (isPlain && !unaltered && isOdd(row, profile))) {
                    break;
                }
                isText &= RowProfile.isText(row.member()) && (!row.hasValue() || RowProfile.isText(row.value()));
                if (decoder.type() != ValueType.LIST) {
                    members.begin().add(row.member());
                    members.end(count);
                }
            }
        } catch (RdbException e) {
            // The elements stop here.
        }
        return unaltered ? count : count - (!isPlain ? PACKED_MARGIN : isText ? TEXT_MARGIN : BINARY_MARGIN);
    }

    private static boolean isOdd(Elements row, RowProfile profile) throws IOException {
        if (!profile.isPlausible(row)) {
            return true;
        }
        profile.learn(row);
        return false;
    }

    /** Whole nodes only. The stream's counters are made anew, and its consumer groups, which come last, are lost. */
    private boolean pourNodes(Spans.Span span) throws IOException {
        long count = countNodes();
        StreamDecoder stream = reread(span).value().stream().expect(StreamField.NODE_COUNT);
        encoder.begin(ValueType.STREAM);
        for (long i = 0; i < count; i++) {
            ValuePourer.pourNode(nextNode(stream), encoder);
        }
        return count > 0;
    }

    /** Counts the nodes that decode and whose IDs rise. */
    private long countNodes() throws IOException {
        long count = 0;
        long millis = 0;
        long sequence = 0;
        try {
            StreamDecoder stream = decoder.value().stream();
            for (long claimed = stream.expect(StreamField.NODE_COUNT).number(); count < claimed; count++) {
                for (StreamNode node = nextNode(stream); node.nextEntry(); ) {
                    int order = node.millis() != millis
                            ? Long.compareUnsigned(node.millis(), millis)
                            : Long.compareUnsigned(node.sequence(), sequence);
                    if (order <= 0) {
                        return count;
                    }
                    millis = node.millis();
                    sequence = node.sequence();
                }
            }
        } catch (RdbException e) {
            // The nodes stop here.
        }
        return count;
    }

    private static StreamNode nextNode(StreamDecoder stream) throws IOException {
        return stream.expect(StreamField.NODE_ID).expect(StreamField.NODE).entries();
    }

    @Override
    public void close() throws IOException {
        try (decoder;
                members) {
            encoder.close();
        }
    }
}
