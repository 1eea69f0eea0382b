package io.rdbkit.converter.batch;

import io.rdbkit.converter.Compression;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Gives each input an output name of its own: the same name, unless that would tell a lie or is taken. */
final class OutputNames {
    private OutputNames() {}

    /** The names in the order of the inputs. A null compression leaves each input's own. */
    static List<Path> of(List<Path> inputs, @Nullable Compression compression, boolean keepsCommands) {
        List<Path> names = new ArrayList<>();
        Set<Path> taken = new HashSet<>();
        for (Path input : inputs) {
            taken.add(input.getFileSystem().getPath(Manifest.NAME));
            taken.add(input.getFileSystem().getPath(Journal.NAME));
            names.add(usualName(input, compression, keepsCommands));
            for (Path folder = input.getParent(); folder != null; folder = folder.getParent()) {
                taken.add(folder);
            }
        }
        // An input whose name needs no change has the first claim to it.
        BitSet settled = new BitSet();
        for (int i = 0; i < inputs.size(); i++) {
            settled.set(i, names.get(i).equals(inputs.get(i)) && taken.add(inputs.get(i)));
        }
        for (int i = settled.nextClearBit(0); i < inputs.size(); i = settled.nextClearBit(i + 1)) {
            String extension = Compression.forFileName(names.get(i).toString()).extension();
            for (String stem = String.valueOf(inputs.get(i).getFileName()); !taken.add(names.get(i)); ) {
                stem += ".rdb";
                names.set(i, inputs.get(i).resolveSibling(stem + extension));
            }
        }
        return names;
    }

    private static Path usualName(Path input, @Nullable Compression chosen, boolean keepsCommands) {
        String given = String.valueOf(input.getFileName());
        String name = given.replaceFirst("(?i)\\.tgz$", ".tar.gz");
        Compression own = Compression.forFileName(name);
        int dot = own == Compression.NONE ? name.length() : Math.max(0, name.lastIndexOf('.'));
        String stem = name.substring(0, dot)
                .replaceFirst("(?i)(\\.rdb)?\\.(tar|zip)$", ".rdb")
                .replaceFirst("(?i)(\\.aof)?\\.manifest$", keepsCommands ? ".aof" : ".rdb");
        name = stem + (chosen == null || chosen == own ? name.substring(dot) : chosen.extension());
        // The path itself keeps bytes that are not text in this locale.
        return name.equals(given) || name.isEmpty() ? input : input.resolveSibling(name);
    }
}
