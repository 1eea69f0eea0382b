package io.rdbkit.reader.decode;

import static java.util.Objects.requireNonNull;

import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.ElementCursor;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.RdbReader;
import io.rdbkit.reader.ValueType;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The current element of a collection, which a decoder of plain rows or of packed entries fills in. */
public abstract sealed class Elements implements ElementCursor, ValueDecoder permits NodeDecoder, RowDecoder {
    final Layout layout;
    final RowField[] columns;
    final Templates templates;
    private final ValueType type;
    private final boolean hasMember;
    private final boolean hasValue;
    private final boolean hasScore;
    private final boolean hasIndex;

    final RdbString member = new RdbString();
    final RdbString value = new RdbString();
    final RdbString scoreText = new RdbString();
    final RdbString path = new RdbString();
    boolean refusesNaN;

    @Nullable
    NodeListener nodeListener;

    boolean scoreIsText;
    double score;
    long expiresAtMillis = RdbReader.NO_EXPIRY;
    long index;
    long insertIndex = -1;
    long earliestExpiry;

    /** The template's fields, and how many of them have been used. */
    List<byte[]> templateFields = List.of();

    int templatePosition;

    /** KeyDB's expiries for this key's members. */
    Map<Bytes, Long> memberExpiries = Map.of();

    private @Nullable RdbInput in;

    Elements(StoredType storedType, Templates templates) {
        this.layout = storedType.layout();
        this.columns = layout.columns().toArray(new RowField[0]);
        this.templates = templates;
        this.type = storedType.type();
        hasMember = layout.has(RowField.Part.MEMBER) || layout.usesTemplate();
        hasValue = layout.has(RowField.Part.VALUE);
        hasScore = layout.has(RowField.Part.SCORE);
        hasIndex = layout.has(RowField.Part.INDEX);
    }

    public final boolean hasMember() {
        return hasMember;
    }

    public final boolean hasValue() {
        return hasValue;
    }

    public final boolean hasScore() {
        return hasScore;
    }

    /** Reads what comes before the elements, unless that is a template's number, whose place depends on the shape. */
    final void beginLead(RdbInput input) throws IOException {
        in = input;
        templatePosition = 0;
        if (layout.lead() == Layout.Lead.EARLIEST_EXPIRY) {
            earliestExpiry = input.readLongLe("earliest field expiry");
        } else if (layout.lead() == Layout.Lead.INLINE_TEMPLATE) {
            templateFields = Templates.readInline(input);
        }
    }

    final RdbInput in() {
        return requireNonNull(in);
    }

    final void takeTemplateField() {
        byte[] field = templateFields.get(templatePosition++);
        member.set(field, 0, field.length);
    }

    /** The error for a score whose text is no number. */
    abstract RdbException badScore(String found);

    final void checkScore() throws RdbException {
        if (Double.isNaN(score())) {
            throw badScore("NaN");
        }
    }

    /** Whether the fields come from a template that is out of order. A packed value knows after its first element. */
    public final boolean hasUnsortedTemplate() {
        return !Templates.isSorted(templateFields);
    }

    @Override
    public final RdbString member() {
        check(hasMember, "members");
        return member;
    }

    @Override
    public final RdbString value() {
        check(hasValue, "values");
        return value;
    }

    @Override
    public final double score() throws RdbException {
        check(hasScore, "scores");
        if (!scoreIsText) {
            return score;
        }
        if (scoreText.isInteger()) {
            return (double) scoreText.integer();
        }
        try {
            return Scores.parse(scoreText.array(), scoreText.offset(), (int) scoreText.length());
        } catch (NumberFormatException e) {
            throw badScore("\"" + scoreText.copyFromMemory().abbreviate(40) + "\"");
        }
    }

    @Override
    public final long expiresAtMillis() throws IOException {
        // A member too long to have been gathered with an expiry must not be copied into memory.
        return memberExpiries.isEmpty() || member.length() > Limits.MAX_GATHERED_BYTES
                ? expiresAtMillis
                : memberExpiries.getOrDefault(member.toBytes(), expiresAtMillis);
    }

    @Override
    public final long index() {
        check(hasIndex, "indexes");
        return index;
    }

    @Override
    public final RdbString path() {
        check(layout.shape() == Shape.PATHS, "paths");
        return path;
    }

    /** Where an array was last inserted into, as an unsigned number, or -1 if it never was. */
    @Override
    public final long insertIndex() {
        return insertIndex;
    }

    /** The earliest field expiry that the value's header claims, for the types that have one. */
    public final long earliestExpiry() {
        return earliestExpiry;
    }

    private void check(boolean hasPart, String part) {
        if (!hasPart) {
            throw new IllegalStateException("a key of type " + type.label() + " has no " + part);
        }
    }
}
