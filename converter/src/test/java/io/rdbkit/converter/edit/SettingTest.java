package io.rdbkit.converter.edit;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.rdbkit.converter.ConvertFlags;
import io.rdbkit.converter.ConvertOptions;
import io.rdbkit.converter.DuplicatePolicy;
import io.rdbkit.converter.ExpiryPolicy;
import io.rdbkit.converter.KeyEdit;
import io.rdbkit.converter.KeyList;
import io.rdbkit.converter.KeyTransform;
import io.rdbkit.converter.LossKind;
import io.rdbkit.converter.Masking;
import io.rdbkit.converter.OutputCheck;
import io.rdbkit.converter.Target;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.KeyFilter;
import io.rdbkit.reader.Source;
import java.io.IOException;
import java.lang.reflect.Method;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SettingTest {
    private static final ConvertOptions DEFAULTS = ConvertOptions.defaults();
    private static final Map<Bytes, Bytes> PREFIXES = Map.of(Bytes.of("a"), Bytes.of("b"));

    @TempDir
    Path folder;

    /** Calls every {@code with} method that the options have, so that a new one cannot be overlooked. */
    @Test
    void everyOptionHasARowAndAllButThreadsMakeABatchRunAgain() throws ReflectiveOperationException {
        Set<Setting> reached = EnumSet.of(Setting.DUPLICATE_POLICY);
        for (Method method : ConvertOptions.class.getMethods()) {
            if (!method.getName().startsWith("with")) {
                continue;
            }
            Object[] arguments = Stream.of(method.getGenericParameterTypes())
                    .map(type -> sample(method, type.getTypeName()))
                    .toArray();
            ConvertOptions changed = (ConvertOptions) method.invoke(DEFAULTS, arguments);
            assertThat(setIn(changed)).as(method.toString()).isNotEmpty();
            assertThat(Setting.describe(changed).equals(Setting.describe(DEFAULTS)))
                    .as(method.toString())
                    .isEqualTo(method.getName().equals("withThreads"));
            reached.addAll(setIn(changed));
        }
        assertThat(reached).containsOnly(Setting.values());
    }

    private static List<Setting> setIn(ConvertOptions options) {
        return Stream.of(Setting.values())
                .filter(setting -> setting.isSetIn(options))
                .toList();
    }

    private static Object sample(Method method, String type) {
        return switch (type.replaceAll("\\b[a-z]+\\.", "")) {
            case "boolean" -> !method.getName().equals("withLzf");
            case "int" -> DEFAULTS.threads() + 1;
            case "String" -> "name";
            case "Target" -> Target.parse("6.2");
            case "Collection<LossKind>" -> List.of(LossKind.STREAMS);
            case "Collection<String>" -> List.of("name");
            case "KeyFilter" -> KeyFilter.expiring();
            case "KeyTransform" -> (KeyTransform) KeyEdit::drop;
            case "DuplicatePolicy" -> DuplicatePolicy.STOP;
            case "Map<Integer, Integer>" -> Map.of(1, 0);
            case "Map<Bytes, Bytes>" -> PREFIXES;
            case "List<Map<Bytes, Bytes>>" -> List.of(PREFIXES);
            case "Masking" -> Masking.randomlyKeyed();
            case "ExpiryPolicy" -> ExpiryPolicy.strip();
            case "OutputCheck" -> (OutputCheck) (output, report) -> {};
            default -> throw new AssertionError("add a sample of " + type);
        };
    }

    @Test
    void everySettingThatIsNotCodeHasAFlagAndEveryFlagSetsOne() throws IOException {
        Set<Setting> reached = EnumSet.of(
                Setting.TRANSFORM,
                Setting.CHECK,
                Setting.THREADS,
                Setting.RENAMED_PREFIXES_BY_INPUT,
                Setting.STOPS_AT_OWN_REPEATS);
        Set<Optional<String>> descriptions = new HashSet<>(Set.of(Setting.describe(DEFAULTS)));
        for (Map.Entry<String, String> syntax : ConvertFlags.syntax().entrySet()) {
            String flag = syntax.getKey();
            Map<String, List<String>> given = new HashMap<>();
            given.put(flag, syntax.getValue().isEmpty() ? List.of() : List.of(sample(syntax.getValue())));
            if (flag.equals("--at") || flag.equals("--mask-secret-file")) {
                given.put(flag.equals("--at") ? "--expiries" : "--mask", List.of("drop"));
            }
            ConvertOptions options =
                    ConvertFlags.of(given).applyTo(DEFAULTS, name -> KeyList.read(Source.of(Path.of(name))));
            assertThat(descriptions.add(Setting.describe(options))).as(flag).isTrue();
            reached.addAll(setIn(options));
        }
        assertThat(reached).containsOnly(Setting.values());
    }

    private String sample(String syntax) throws IOException {
        return switch (syntax.replaceAll("[,.]", "")) {
            case "TARGET" -> "6.2";
            case "KIND" -> "streams";
            case "TYPE" -> "hash";
            case "FILE" -> Files.writeString(folder.resolve("file"), "text").toString();
            case "PERCENT" -> "1%";
            case "yes|no" -> "no";
            case "FROM:TO" -> "1:0";
            case "FROM=TO" -> "a=b";
            case "POLICY" -> "strip";
            case "TIME" -> "1800000000";
            case "WHICH" -> "last";
            default -> "1";
        };
    }

    @Test
    void anotherSecretIsOtherWorkAndIsNotSpeltOut() {
        Optional<String> first = Setting.describe(DEFAULTS.withMasking(Masking.keyedWith(Bytes.of("first"))));
        assertThat(first).isNotEqualTo(Setting.describe(DEFAULTS.withMasking(Masking.keyedWith(Bytes.of("second")))));
        assertThat(first.orElseThrow()).doesNotContain("first", HexFormat.of().formatHex("first".getBytes(UTF_8)));
    }
}
