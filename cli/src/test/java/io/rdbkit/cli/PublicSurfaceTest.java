package io.rdbkit.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.rdbkit.converter.Converter;
import io.rdbkit.converter.LossKind;
import io.rdbkit.converter.Target;
import io.rdbkit.encodings.Crc64;
import io.rdbkit.fixtures.ApiListing;
import io.rdbkit.inspector.Verifier;
import io.rdbkit.live.Loader;
import io.rdbkit.reader.RdbReader;
import io.rdbkit.replay.Replayer;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;

/** Holds the library and the command line against the listings in {@code api}, so that no change goes unseen. */
class PublicSurfaceTest {
    private static final List<Class<?>> ONE_FROM_EACH_PACKAGE =
            List.of(Crc64.class, RdbReader.class, Converter.class, Verifier.class, Replayer.class, Loader.class);

    @Test
    void theLibraryIsAsListed() throws Exception {
        Set<String> lines = new TreeSet<>();
        for (Class<?> known : ONE_FROM_EACH_PACKAGE) {
            for (String name : classNamesBeside(known)) {
                Class<?> type = Class.forName(name, false, known.getClassLoader());
                if (isVisible(type)) {
                    describe(type, lines);
                }
            }
        }
        assertThat(lines)
                .as("signatures that name a package which is not exported")
                .noneMatch(line -> line.matches(".*io\\.rdbkit\\.\\w+\\.[a-z].*"));
        new ApiListing("java.txt").assertLists(lines);
    }

    @Test
    void theCommandLineIsAsListed() throws Exception {
        Set<String> lines = new TreeSet<>();
        CommandLine rdbkit = Main.commandLine("");
        for (CommandLine command : Stream.concat(Stream.of(rdbkit), rdbkit.getSubcommands().values().stream())
                .toList()) {
            CommandSpec spec = command.getCommandSpec();
            spec.positionalParameters()
                    .forEach(p -> lines.add(spec.qualifiedName() + " argument " + p.index() + " " + p.paramLabel()
                            + (p.required() ? "" : " (optional)")));
            spec.options()
                    .forEach(option -> Arrays.stream(option.names())
                            .forEach(name -> lines.add(spec.qualifiedName() + " " + name
                                    + (option.arity().max() > 0 ? " " + option.paramLabel() : "")
                                    + (option.isMultiValue() ? "..." : "")
                                    + (option.required() ? " (required)" : ""))));
        }
        Target.all().forEach(target -> lines.add("target " + target));
        Arrays.stream(LossKind.values()).forEach(kind -> lines.add("loss " + kind.label()));
        for (Field code : ExitCode.class.getDeclaredFields()) {
            lines.add("exit " + code.get(null) + " " + code.getName());
        }
        new ApiListing("command-line.txt").assertLists(lines);
    }

    private static List<String> classNamesBeside(Class<?> known) throws Exception {
        Path place = Path.of(
                known.getProtectionDomain().getCodeSource().getLocation().toURI());
        String folder = known.getPackageName().replace('.', '/');
        try (FileSystem jar = Files.isDirectory(place) ? null : FileSystems.newFileSystem(place);
                Stream<Path> files = Files.list(jar == null ? place.resolve(folder) : jar.getPath(folder))) {
            return files.map(file -> file.getFileName().toString())
                    .filter(name -> name.endsWith(".class"))
                    .map(name -> known.getPackageName() + "." + name.replace(".class", ""))
                    .toList();
        }
    }

    private static boolean isVisible(Class<?> type) {
        return Modifier.isPublic(type.getModifiers())
                && (type.getEnclosingClass() == null || isVisible(type.getEnclosingClass()));
    }

    private static void describe(Class<?> type, Set<String> lines) throws ReflectiveOperationException {
        String name = type.getName();
        String kind = type.isEnum()
                ? "enum"
                : type.isRecord()
                        ? "record"
                        : type.isInterface()
                                ? "interface"
                                : Modifier.isFinal(type.getModifiers()) ? "final class" : "class";
        lines.add(name + " is " + kind);
        for (Class<?> above = type;
                above != null && above != Object.class && above != Enum.class && above != Record.class;
                above = above.getSuperclass()) {
            if (above != type && isVisible(above)) {
                lines.add(name + " extends " + shortName(above));
            }
            if (above == type || !isVisible(above)) {
                Arrays.stream(above.getGenericInterfaces())
                        .forEach(each -> lines.add(name + " extends " + shortName(each)));
                describeMethods(name, above, lines);
            }
        }
        for (Field field : type.getDeclaredFields()) {
            if (Modifier.isPublic(field.getModifiers())) {
                lines.add(name + " " + field.getName()
                        + (field.isEnumConstant()
                                ? ""
                                : ": " + shortName(field.getGenericType()) + " = " + field.get(null)));
            }
        }
        for (Constructor<?> constructor : type.getConstructors()) {
            lines.add(name + " new(" + shortNames(constructor.getGenericParameterTypes()) + ")");
        }
    }

    private static void describeMethods(String owner, Class<?> type, Set<String> lines) {
        for (Method method : type.getDeclaredMethods()) {
            if (Modifier.isPublic(method.getModifiers())
                    && !method.isSynthetic()
                    && !(type.isEnum() && method.getName().matches("values|valueOf"))) {
                String kind =
                        Modifier.isStatic(method.getModifiers()) ? " static" : method.isDefault() ? " default" : "";
                String failures = method.getExceptionTypes().length == 0
                        ? ""
                        : " throws " + shortNames(method.getExceptionTypes());
                lines.add(owner + " " + method.getName() + "(" + shortNames(method.getGenericParameterTypes()) + "): "
                        + shortName(method.getGenericReturnType()) + kind + failures);
            }
        }
    }

    private static String shortNames(Type[] types) {
        return Arrays.stream(types).map(PublicSurfaceTest::shortName).collect(Collectors.joining(", "));
    }

    /** Leaves the names of our own unexported packages in, so that they can be found. */
    private static String shortName(Type type) {
        return type.getTypeName().replaceAll("java(\\.[a-z]+)+\\.|io\\.rdbkit\\.[a-z]+\\.(?=[A-Z])", "");
    }
}
