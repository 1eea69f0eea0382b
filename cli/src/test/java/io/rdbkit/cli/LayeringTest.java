package io.rdbkit.cli;

import static com.tngtech.archunit.base.DescribedPredicate.describe;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import io.rdbkit.fixtures.Dumps;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/**
 * Holds the layering that {@code docs/reference/architecture.md} describes. A module's root package has both the facades, which
 * call down, and the value types, which everything names, so the rules are about the internal packages.
 */
class LayeringTest {
    /** Within a module, a package may use only those to its left. */
    private static final Map<String, String> LAYERS = Map.of(
            "reader", "buffer source commands decode match scan resync",
            "converter", "file spill target function report encode edit flags rewrite write reshape batch",
            "inspector", "check survey text damage",
            "inspector.check", "log verify diff",
            "inspector.survey", "tally prefix model html info memory",
            "inspector.text", "log export jsonl resp csv imports search show",
            "inspector.damage", "explain log repair image salvage",
            "replay", "value geo keyspace commands run",
            "live", "wire topology read load");

    private static final JavaClasses CLASSES = new ClassFileImporter()
            .withImportOption(
                    location -> !location.matches(Pattern.compile(".*(/io/rdbkit/fixtures/|/test(-classes)?/io/).*")))
            .importPackages("io.rdbkit");

    @Test
    void aPackageUsesOnlyTheLayersBelowIt() {
        LAYERS.forEach((module, names) -> {
            List<String> layers = Stream.of(names.split(" ", -1))
                    .map(name -> "io.rdbkit." + module + "." + name + "..")
                    .toList();
            assertThat(CLASSES.getPackage("io.rdbkit." + module).getSubpackages())
                    .map(each -> each.getName() + "..")
                    .containsExactlyInAnyOrderElementsOf(layers);
            for (int layer = 0; layer < layers.size() - 1; layer++) {
                forbid(
                        layers.get(layer),
                        layers.subList(layer + 1, layers.size()).toArray(String[]::new));
            }
        });
    }

    @Test
    void theProofOfAConversionSharesNoRewriterWithIt() {
        forbid("io.rdbkit.inspector.check.diff..", "io.rdbkit.converter.rewrite..", "io.rdbkit.converter.reshape..");
    }

    @Test
    void theCommandLineUsesOnlyWhatTheLibrariesExport() {
        noClasses()
                .that()
                .resideInAPackage("io.rdbkit.cli..")
                .should()
                .dependOnClassesThat(describe(
                        "are internal", type -> type.getPackageName().matches("io\\.rdbkit\\.(?!cli)\\w+\\..+")))
                .check(CLASSES);
        forbid("io.rdbkit.cli.view", "io.rdbkit.cli", "picocli..");
    }

    @Test
    void onlyTheLiveModuleCanOpenASocket() {
        noClasses()
                .that()
                .resideOutsideOfPackage("io.rdbkit.live..")
                .should()
                .dependOnClassesThat()
                .haveNameMatching(
                        "(redis\\.clients|javax\\.net|java\\.net\\.http)\\..*|java\\..*(Socket|Datagram|InetAddress|URLConnection).*")
                .check(CLASSES);
    }

    @Test
    void everyPackageSaysWhatItIsFor() throws IOException {
        try (Stream<Path> files = Files.find(
                Dumps.projectRoot(),
                12,
                (path, attributes) -> path.toString().matches(".*/src/main/java/io/.*\\.java"))) {
            assertThat(files.map(Path::getParent)
                            .filter(folder -> !folder.endsWith("fixtures") && !folder.endsWith("benchmarks"))
                            .distinct())
                    .hasSizeGreaterThan(50)
                    .allSatisfy(folder ->
                            assertThat(folder.resolve("package-info.java")).exists());
        }
    }

    private static void forbid(String user, String... used) {
        noClasses()
                .that()
                .resideInAPackage(user)
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(used)
                .check(CLASSES);
    }
}
