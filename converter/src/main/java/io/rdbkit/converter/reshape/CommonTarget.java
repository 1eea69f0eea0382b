package io.rdbkit.converter.reshape;

import io.rdbkit.converter.ConvertOptions;
import io.rdbkit.converter.Target;
import io.rdbkit.converter.edit.RereadableInputs;
import io.rdbkit.converter.rewrite.Conversion;
import io.rdbkit.reader.UsageException;
import java.io.IOException;
import java.util.Comparator;
import java.util.TreeSet;

/** The target of a merge that was given none. */
final class CommonTarget {
    /** The last format that both Redis and Valkey load. */
    private static final int LAST_SHARED_VERSION = 11;

    private CommonTarget() {}

    /** The newest of the inputs' default targets. In the format that both families write, Valkey holds more. */
    static Target of(RereadableInputs inputs, ConvertOptions options) throws IOException {
        Comparator<Target> age = Comparator.comparingInt(Target::rdbVersion).thenComparingInt(Target.all()::indexOf);
        TreeSet<Target> targets = new TreeSet<>(age);
        for (int i = 0; i < inputs.count(); i++) {
            targets.add(Conversion.targetFor(options, inputs.header(i)));
        }
        Target newest = targets.last();
        for (Target target : targets) {
            if (target.rdbVersion() > LAST_SHARED_VERSION && target.dialect() != newest.dialect()) {
                throw new UsageException("the inputs are from " + target + " and " + newest
                        + ", and neither loads the other's format. Choose the target with --to.");
            }
        }
        return newest;
    }
}
