package io.rdbkit.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.rdbkit.fixtures.ApiListing;
import io.rdbkit.fixtures.Dumps;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Other tests hold the code to the listings in {@code api}, which a developer can rewrite. This one holds those listings
 * to the copies in {@code api/released}, so that a released line cannot leave unseen.
 */
class ReleasedSurfaceTest {
    /** The commit whose listings {@code api/released} has. */
    private static final String RELEASE = "cd32f92";

    private static final List<String> IMPLEMENTED_BY_USERS =
            List.of("KeyFilter", "ProgressListener", "OutputCheck", "Listener");

    static List<String> listings() {
        return List.of("java.txt", "command-line.txt", "json.txt", "spark-job.txt", "spark-table.txt");
    }

    @ParameterizedTest
    @MethodSource("listings")
    void everyReleasedLineIsStillListed(String name) throws IOException {
        Set<String> current = new HashSet<>();
        for (String line : new ApiListing(name).lines()) {
            current.add(line);
            // An option or an argument that may now be repeated, or left out, still works once.
            current.add(line.replaceFirst("\\.\\.\\.$", "")
                    .replace(" argument 0..* ", " argument 0 ")
                    .replace(" (optional)", ""));
        }
        assertThat(new ApiListing("released/" + name).lines())
                .isNotEmpty()
                .filteredOn(line -> !current.contains(line))
                .isEmpty();
    }

    @Test
    void nothingNewIsDemandedOfACaller() throws IOException {
        assertThat(added("java.txt"))
                .noneMatch(line -> IMPLEMENTED_BY_USERS.stream()
                                .anyMatch(type -> line.matches("io\\.rdbkit\\.\\w+\\." + type + " \\w+\\(.*"))
                        && !line.matches(".* (default|static)( throws .*)?"));
        Set<String> commands = new ApiListing("released/command-line.txt")
                .lines().stream().map(ReleasedSurfaceTest::commandIn).collect(Collectors.toSet());
        assertThat(added("command-line.txt"))
                .noneMatch(line -> line.endsWith("(required)") && commands.contains(commandIn(line)));
    }

    @ParameterizedTest
    @MethodSource("listings")
    @Tag("process")
    void theCopiesAreThoseOfTheReleasedCommit(String name) throws IOException, InterruptedException {
        assumeTrue(Files.exists(Dumps.projectRoot().resolve(".git")), "this is no Git checkout");
        Process git = new ProcessBuilder("git", "show", RELEASE + ":api/" + name)
                .directory(Dumps.projectRoot().toFile())
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start();
        List<String> lines =
                new String(git.getInputStream().readAllBytes(), UTF_8).lines().toList();
        assumeTrue(git.waitFor() == 0, "this checkout lacks the released commit");
        assertThat(new ApiListing("released/" + name).lines()).isEqualTo(lines);
    }

    private static List<String> added(String name) throws IOException {
        List<String> lines = new ArrayList<>(new ApiListing(name).lines());
        lines.removeAll(new HashSet<>(new ApiListing("released/" + name).lines()));
        return lines;
    }

    private static String commandIn(String line) {
        return line.split(" ", -1)[1];
    }
}
