package io.rdbkit.spark.table;

import io.rdbkit.converter.FlagValues;
import io.rdbkit.converter.LossKind;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.UsageException;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Set;
import org.apache.spark.network.util.JavaUtils;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;
import org.jspecify.annotations.Nullable;

/** The options of a read. Where Spark has a session setting of the same name, the option overrides it. */
record ReadOptions(
        boolean ignoresCorruptFiles,
        boolean ignoresMissingFiles,
        Set<LossKind> allowedLosses,
        @Nullable String member,
        int maxValueBytes)
        implements Serializable {
    private static final String DEFAULT_MAX_VALUE_BYTES = "512m";
    /** Spark holds a row in one array. */
    private static final int LARGEST_ROW_BYTES = 2047 << 20;

    static ReadOptions of(SparkSession spark, CaseInsensitiveStringMap options) {
        return new ReadOptions(
                flag(spark, options, ReadOption.IGNORE_CORRUPT_FILES.key),
                flag(spark, options, ReadOption.IGNORE_MISSING_FILES.key),
                FlagValues.lossKinds(Arrays.stream(options.getOrDefault(ReadOption.ALLOW_LOSS.key, "")
                                .split(",", -1))
                        .filter(kind -> !kind.isBlank())
                        .toList()),
                options.get(ReadOption.MEMBER.key),
                byteCount(options.getOrDefault(ReadOption.MAX_VALUE_BYTES.key, DEFAULT_MAX_VALUE_BYTES)));
    }

    private static boolean flag(SparkSession spark, CaseInsensitiveStringMap options, String name) {
        String value = options.getOrDefault(name, spark.conf().get("spark.sql.files." + name))
                .strip();
        if (!value.matches("(?i)true|false")) {
            throw new UsageException(name + " is true or false, not \"" + Bytes.of(value) + "\"");
        }
        return Boolean.parseBoolean(value);
    }

    private static int byteCount(String size) {
        String advice = "maxValueBytes is a size of up to 2047m, such as 64m, not \"" + Bytes.of(size) + "\"";
        try {
            long byteCount = JavaUtils.byteStringAsBytes(size);
            if (byteCount > LARGEST_ROW_BYTES) {
                throw new UsageException(advice);
            }
            return (int) byteCount;
        } catch (NumberFormatException e) {
            throw new UsageException(advice, e);
        }
    }
}
