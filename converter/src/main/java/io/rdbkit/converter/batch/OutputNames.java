package io.rdbkit.converter.batch;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.rdbkit.converter.Compression;
import io.rdbkit.reader.Bytes;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Gives each input an output name of its own: the same name, unless that would tell a lie or is taken. */
public final class OutputNames {
    private OutputNames() {}

    /** The names in the order of the inputs. A null compression leaves each input's own. */
    static List<Path> ofPaths(List<Path> inputs, @Nullable Compression compression, boolean keepsCommands) {
        // In Latin-1 each byte is a character, so bytes that are not text pass through.
        List<String> given = inputs.stream()
                .map(input -> new String(FileNames.bytesOf(input).toByteArray(), ISO_8859_1))
                .toList();
        return of(given, compression, keepsCommands).stream()
                .map(name -> FileNames.pathOf(
                        Bytes.of(name.getBytes(ISO_8859_1)), inputs.get(0).getFileSystem()))
                .toList();
    }

    /** The same for relative names with slashes. */
    public static List<String> of(List<String> inputs, @Nullable Compression compression, boolean keepsCommands) {
        List<String> names = new ArrayList<>();
        Set<String> taken = new HashSet<>(Set.of(BatchManifest.NAME, Journal.NAME));
        for (String input : inputs) {
            int nameAt = input.lastIndexOf('/') + 1;
            names.add(input.substring(0, nameAt) + usualName(input.substring(nameAt), compression, keepsCommands));
            for (int slash = input.indexOf('/'); slash >= 0; slash = input.indexOf('/', slash + 1)) {
                taken.add(input.substring(0, slash));
            }
        }
        // An input whose name needs no change has the first claim to it.
        BitSet settled = new BitSet();
        for (int i = 0; i < inputs.size(); i++) {
            settled.set(i, names.get(i).equals(inputs.get(i)) && taken.add(inputs.get(i)));
        }
        for (int i = settled.nextClearBit(0); i < inputs.size(); i = settled.nextClearBit(i + 1)) {
            String extension = Compression.forFileName(names.get(i)).extension();
            for (String stem = inputs.get(i); !taken.add(names.get(i)); ) {
                stem += ".rdb";
                names.set(i, stem + extension);
            }
        }
        return List.copyOf(names);
    }

    private static String usualName(String given, @Nullable Compression chosen, boolean keepsCommands) {
        String name = given.replaceFirst("(?i)\\.tgz$", ".tar.gz");
        Compression own = Compression.forFileName(name);
        int dot = own == Compression.NONE ? name.length() : Math.max(0, name.lastIndexOf('.'));
        String stem = name.substring(0, dot)
                .replaceFirst("(?i)(\\.rdb)?\\.(tar|zip)$", ".rdb")
                .replaceFirst("(?i)(\\.aof)?\\.manifest$", keepsCommands ? ".aof" : ".rdb");
        name = stem + (chosen == null || chosen == own ? name.substring(dot) : chosen.extension());
        return name.isEmpty() ? given : name;
    }
}
