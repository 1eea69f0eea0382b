package io.rdbkit.spark.table;

import static java.util.Objects.requireNonNull;

import io.rdbkit.reader.Bytes;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.spark.sql.sources.And;
import org.apache.spark.sql.sources.EqualTo;
import org.apache.spark.sql.sources.Filter;
import org.apache.spark.sql.sources.GreaterThan;
import org.apache.spark.sql.sources.GreaterThanOrEqual;
import org.apache.spark.sql.sources.In;
import org.apache.spark.sql.sources.LessThan;
import org.apache.spark.sql.sources.LessThanOrEqual;
import org.apache.spark.sql.sources.Not;
import org.apache.spark.sql.sources.Or;
import org.apache.spark.sql.sources.StringContains;
import org.apache.spark.sql.sources.StringEndsWith;
import org.apache.spark.sql.sources.StringStartsWith;
import org.apache.spark.unsafe.types.UTF8String;
import org.jspecify.annotations.Nullable;

/**
 * Evaluates Spark's filters on a key's header, before its value is touched. The answer is exact, so Spark does not
 * check again. Only columns that are never null qualify, which keeps SQL's third truth value out.
 */
final class PushedFilters {
    private static final Set<Column> TEXTS = EnumSet.of(Column.FILE, Column.KEY, Column.TYPE, Column.ENCODING);
    private static final Set<Column> NUMBERS = EnumSet.of(Column.DATABASE, Column.SLOT);

    private PushedFilters() {}

    static boolean canEvaluate(Filter filter) {
        return compile(filter, Column::of).isPresent();
    }

    static Predicate<CurrentKey> onKeys(List<Filter> filters) {
        return all(filters, Column::of);
    }

    /** Those of the filters that a file's path decides alone, so that other files are never opened. */
    static Predicate<String> onFiles(List<Filter> filters) {
        return all(
                filters.stream()
                        .filter(filter -> Stream.of(filter.references()).allMatch(Column.FILE.label()::equals))
                        .toList(),
                (column, file) -> UTF8String.fromString(file));
    }

    private interface Lookup<T> {
        @Nullable
        Object get(Column column, T row);
    }

    private static <T> Predicate<T> all(List<Filter> filters, Lookup<T> lookup) {
        return filters.stream()
                .map(filter -> compile(filter, lookup).orElseThrow())
                .reduce(row -> true, Predicate::and);
    }

    private static <T> Optional<Predicate<T>> compile(Filter filter, Lookup<T> lookup) {
        if (filter instanceof And and) {
            return compile(and.left(), lookup)
                    .flatMap(left -> compile(and.right(), lookup).map(left::and));
        } else if (filter instanceof Or or) {
            return compile(or.left(), lookup)
                    .flatMap(left -> compile(or.right(), lookup).map(left::or));
        } else if (filter instanceof Not not) {
            return compile(not.child(), lookup).map(Predicate::negate);
        }
        String[] names = filter.references();
        return (names.length == 1 ? Column.named(names[0]) : Optional.<Column>empty())
                .flatMap(column ->
                        test(filter, column).map(test -> row -> test.test(requireNonNull(lookup.get(column, row)))));
    }

    private static Optional<Predicate<Object>> test(Filter filter, Column column) {
        if (filter instanceof EqualTo equal) {
            return oneOf(column, equal.value());
        } else if (filter instanceof In in) {
            return oneOf(column, in.values());
        } else if (TEXTS.contains(column)) {
            if (filter instanceof StringStartsWith like) {
                return text(like.value(), UTF8String::startsWith);
            } else if (filter instanceof StringEndsWith like) {
                return text(like.value(), UTF8String::endsWith);
            } else if (filter instanceof StringContains like) {
                return text(like.value(), UTF8String::contains);
            }
        } else if (NUMBERS.contains(column)) {
            if (filter instanceof LessThan less && less.value() instanceof Integer bound) {
                return Optional.of(cell -> (Integer) cell < bound);
            } else if (filter instanceof LessThanOrEqual most && most.value() instanceof Integer bound) {
                return Optional.of(cell -> (Integer) cell <= bound);
            } else if (filter instanceof GreaterThan more && more.value() instanceof Integer bound) {
                return Optional.of(cell -> (Integer) cell > bound);
            } else if (filter instanceof GreaterThanOrEqual least && least.value() instanceof Integer bound) {
                return Optional.of(cell -> (Integer) cell >= bound);
            }
        }
        return Optional.empty();
    }

    private static Optional<Predicate<Object>> text(String part, BiPredicate<UTF8String, UTF8String> relation) {
        UTF8String bytes = UTF8String.fromString(part);
        return Optional.of(cell -> relation.test((UTF8String) cell, bytes));
    }

    private static Optional<Predicate<Object>> oneOf(Column column, Object... literals) {
        Set<Object> wanted = new HashSet<>();
        for (Object literal : literals) {
            if (TEXTS.contains(column) && literal instanceof String text) {
                wanted.add(UTF8String.fromString(text));
            } else if (NUMBERS.contains(column) && literal instanceof Integer) {
                wanted.add(literal);
            } else if (column == Column.KEY_BYTES && literal instanceof byte[] bytes) {
                wanted.add(Bytes.of(bytes));
            } else {
                return Optional.empty();
            }
        }
        return Optional.of(cell -> wanted.contains(cell instanceof byte[] bytes ? Bytes.of(bytes) : cell));
    }
}
