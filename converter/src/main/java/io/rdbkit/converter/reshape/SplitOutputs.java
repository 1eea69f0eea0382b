package io.rdbkit.converter.reshape;

import io.rdbkit.converter.Compression;
import io.rdbkit.converter.ConvertOptions;
import io.rdbkit.converter.DestinationFolder;
import io.rdbkit.converter.SplitReport;
import io.rdbkit.converter.edit.Editor;
import io.rdbkit.converter.edit.Edits;
import io.rdbkit.converter.file.OutputFile;
import io.rdbkit.converter.file.OutputSet;
import io.rdbkit.converter.report.Losses;
import io.rdbkit.converter.report.Note;
import io.rdbkit.converter.report.Tally;
import io.rdbkit.converter.rewrite.Conversion;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.Source;
import io.rdbkit.reader.decode.RecordDecoder;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;

/** The parts of a split, in their folder. */
public final class SplitOutputs implements Outputs, Closeable {
    /** A server has 16 databases unless it is told otherwise, so few inputs pay for the pass that counts them. */
    private static final int MANY_DATABASES = 256;

    private final DestinationFolder folder;
    private final Division division;
    private final Source input;
    private final ConvertOptions options;
    private final Map<Integer, OutputFile> files = new TreeMap<>();
    private OutputSet set;

    public SplitOutputs(DestinationFolder folder, Division division, Source input, ConvertOptions options)
            throws IOException {
        this.options = options;
        this.folder = folder;
        this.division = division;
        this.input = input;
        set = newSet();
    }

    private OutputSet newSet() throws IOException {
        return new OutputSet(folder.path(), folder.overwrites(), List.of(input));
    }

    public static String fileName(Division division, int part, DestinationFolder folder) {
        return division.nameOf(part) + ".rdb"
                + folder.compression().orElse(Compression.NONE).extension();
    }

    @Override
    public OutputStream open(int part) throws IOException {
        if (files.size() == MANY_DATABASES && division instanceof DatabaseDivision && input.canBeReadAgain()) {
            checkRoomForAllDatabases();
        }
        OutputFile file = set.create(fileName(division, part, folder));
        files.put(part, file);
        return file.stream();
    }

    /** Refuses too many databases now, and not after thousands of parts have been written. */
    private void checkRoomForAllDatabases() throws IOException {
        Set<Integer> databases = new HashSet<>();
        try (RecordDecoder file = RecordDecoder.open(input.withoutProgress());
                Editor editor = new Editor(
                        new Edits(options, 1), 0, file.header(), Editor.Depth.NAMES, new Tally(), new Losses())) {
            while (file.nextKey()) {
                if (editor.keeps(file) && databases.add(file.database())) {
                    Conversion.checkRoomForParts(databases.size());
                }
            }
        }
    }

    @Override
    public void restart() throws IOException {
        set.close();
        files.clear();
        set = newSet();
    }

    /** The parts of an earlier split would pass for parts of this one. */
    @Override
    public void remark(Tally tally) throws IOException {
        if (!Files.isDirectory(folder.path())) {
            return;
        }
        Set<String> own = new HashSet<>();
        files.keySet().forEach(part -> own.add(fileName(division, part, folder)));
        try (Stream<Path> present = Files.list(folder.path())) {
            present.map(path -> String.valueOf(path.getFileName()))
                    .filter(name -> name.matches("(?s)[^.].*\\.rdb(\\.\\w+)?") && !own.contains(name))
                    .forEach(name ->
                            tally.note(Note.OTHER_SNAPSHOTS, Bytes.of(name).toString()));
        }
    }

    /** Gives the parts their names, unless a loss was not allowed or a part fails the check. */
    public void commit(SplitReport report) throws IOException {
        Conversion.refuseLosses(report.total());
        if (options.check().isPresent()) {
            List<Path> written = new ArrayList<>();
            for (OutputFile file : files.values()) {
                written.add(file.finish().orElseThrow());
            }
            options.check().get().checkParts(written, report);
        }
        set.commit();
    }

    @Override
    public void close() throws IOException {
        set.close();
    }
}
