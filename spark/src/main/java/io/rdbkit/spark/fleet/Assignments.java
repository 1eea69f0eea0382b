package io.rdbkit.spark.fleet;

import static java.util.Objects.requireNonNullElse;

import io.rdbkit.converter.BatchConverter;
import io.rdbkit.converter.Compression;
import io.rdbkit.reader.UsageException;
import io.rdbkit.spark.storage.ListedFile;
import io.rdbkit.spark.storage.Storage;
import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/** Names the outputs, and refuses a layout in which one would take the place of an input, or, through a link, of another. */
final class Assignments {
    private Assignments() {}

    static List<Assignment> of(
            List<ListedFile> inputs, Path outputFolder, @Nullable Compression compression, boolean keepsCommands)
            throws IOException {
        String folder = identity(outputFolder).replaceFirst("/?$", "/");
        List<String> names = BatchConverter.outputNames(
                inputs.stream().map(ListedFile::relativeName).toList(), compression, keepsCommands);
        Map<String, String> inputOfOutput = new HashMap<>();
        Set<String> inputIdentities = new HashSet<>();
        for (ListedFile input : inputs) {
            inputIdentities.add(identity(input.path()));
        }
        List<Assignment> assignments = new ArrayList<>();
        for (ListedFile input : inputs) {
            String name = names.get(assignments.size());
            Path output = Storage.child(outputFolder, name);
            String identity = identity(output);
            if (identity(input.path()).startsWith(folder) || inputIdentities.contains(identity)) {
                throw new UsageException(
                        outputFolder + " holds inputs, which are never written. Choose a folder apart from them.");
            }
            String other = inputOfOutput.put(identity, input.relativeName());
            if (other != null) {
                throw new UsageException(other + " and " + input.relativeName() + " would both become " + output
                        + ". Choose one with --file-glob.");
            }
            assignments.add(new Assignment(input, name, output));
        }
        return assignments;
    }

    /** The same for two names of one file: through a local link, or with and without a default port. */
    private static String identity(Path path) throws IOException {
        URI uri = path.toUri();
        return "file".equals(uri.getScheme())
                ? new File(uri.getPath()).getCanonicalPath().replace(File.separatorChar, '/')
                : uri.getScheme() + "://"
                        + requireNonNullElse(uri.getAuthority(), "").replaceFirst(":\\d+$", "") + uri.getPath();
    }
}
