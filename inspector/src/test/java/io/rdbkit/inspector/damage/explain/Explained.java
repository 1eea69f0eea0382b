package io.rdbkit.inspector.damage.explain;

import io.rdbkit.inspector.ExplainOptions;
import io.rdbkit.inspector.ExplainedField;
import io.rdbkit.inspector.ExplainedField.Role;
import io.rdbkit.inspector.Explainer;
import io.rdbkit.inspector.Explanation;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.Source;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** All that an explanation said, and the fault on which it stopped. */
public record Explained(
        Explanation.@Nullable Format format,
        List<ExplainedField> fields,
        boolean found,
        @Nullable RdbException fault) {
    public static Explained of(byte[] input, ExplainOptions options) throws IOException {
        List<ExplainedField> fields = new ArrayList<>();
        Explanation.Format format = null;
        try (Explanation explanation =
                Explainer.explain(Source.of(new ByteArrayInputStream(input), "input"), options)) {
            format = explanation.format();
            return new Explained(format, fields, explanation.forEachField(fields::add), null);
        } catch (RdbException fault) {
            return new Explained(format, fields, true, fault);
        }
    }

    static Explained of(byte[] input) throws IOException {
        return of(input, ExplainOptions.defaults());
    }

    List<String> lines() {
        return fields.stream()
                .map(field -> field.name() + ": " + field.meaning())
                .toList();
    }

    ExplainedField last() {
        return fields.get(fields.size() - 1);
    }

    /** Checks that the fields follow each other from {@code start} and show the input's bytes, and returns their end. */
    public long checkTiling(byte[] input, long start) {
        long next = start;
        long nextExpanded = 0;
        for (ExplainedField field : fields) {
            byte[] shown = field.bytes().toByteArray();
            int at = (int) field.offset();
            boolean isTrue = field.isExpanded()
                    || shown.length == 0
                    || Arrays.equals(shown, 0, shown.length, input, at, at + shown.length);
            boolean isNext = field.role() == Role.DAMAGED
                    || (field.length() > 0 && at == (field.isExpanded() ? nextExpanded : next));
            if (!isTrue || !isNext) {
                throw new AssertionError("after offset " + next + " (+" + nextExpanded + ") came " + field);
            }
            if (field.role() != Role.DAMAGED) {
                next += field.isExpanded() ? 0 : field.length();
                nextExpanded = field.isExpanded() ? nextExpanded + field.length() : 0;
            }
        }
        return next;
    }
}
