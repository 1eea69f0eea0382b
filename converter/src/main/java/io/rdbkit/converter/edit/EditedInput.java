package io.rdbkit.converter.edit;

import io.rdbkit.converter.ConvertOptions;
import io.rdbkit.converter.DataLossException;
import io.rdbkit.converter.DuplicatePolicy;
import io.rdbkit.converter.ExpiryPolicy;
import io.rdbkit.converter.report.Losses;
import io.rdbkit.converter.report.Tally;
import io.rdbkit.converter.spill.Places;
import io.rdbkit.converter.spill.RepeatFinder;
import io.rdbkit.reader.Source;
import io.rdbkit.reader.decode.FileHeader;
import io.rdbkit.reader.decode.RecordDecoder;
import io.rdbkit.reader.scan.BatchWorker;
import io.rdbkit.reader.scan.ParallelScan;
import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/**
 * A snapshot with its filters and edits, for an output that is not a snapshot and cannot be taken back: text, or a
 * server. If names can repeat, a first pass finds those that give way before anything is written.
 *
 * <pre>{@code
 * try (EditedInput input = new EditedInput(source, options); RecordDecoder file = input.open();
 *         Editor editor = input.newEditor(file.header(), tally, losses)) {
 *     while (file.next()) {
 *         if (editor.keeps(file)) { write(file); }
 *     }
 *     input.finish(tally);
 * }
 * }</pre>
 *
 * <p>Judge the losses by {@link Edits#allowedLosses}.
 */
public final class EditedInput implements Closeable {
    private final RereadableInputs input;
    private final ConvertOptions options;
    private final Edits edits;
    private final Places losers = new Places();
    private boolean isPrepared;

    public EditedInput(Source source, ConvertOptions options) {
        input = new RereadableInputs(List.of(source), options);
        this.options = options;
        edits = new Edits(options, 1);
    }

    /**
     * Opens the snapshot. It may be called again if the source can be read again.
     *
     * @throws DataLossException if names repeat, and the policy is to stop
     */
    public RecordDecoder open() throws IOException {
        if (!isPrepared && Edits.looksForRepeats(options)) {
            input.prepareForRereading();
            findLosers();
            if (losers.count() > 0 && options.duplicatePolicy() == DuplicatePolicy.STOP) {
                throw refusal();
            }
        }
        isPrepared = true;
        return input.open(0);
    }

    /** An editor for one worker, which must meet its records in the file's order. */
    public Editor newEditor(FileHeader header, Tally tally, Losses losses) {
        return newEditor(header, Editor.Depth.VALUES_AND_EXPIRIES, tally, losses);
    }

    private Editor newEditor(FileHeader header, Editor.Depth depth, Tally tally, Losses losses) {
        Editor editor = new Editor(edits, 0, header, depth, tally, losses);
        try {
            editor.losers = losers.count() == 0 ? null : losers.new Cursor(0);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return editor;
    }

    /** Adds the remarks on the whole run to the sum of the workers' tallies, and checks that every pass saw one file. */
    public void finish(Tally total) throws IOException {
        input.checkUnchanged();
        edits.noteUnused(total);
    }

    private void findLosers() throws IOException {
        List<Editor> editors = new ArrayList<>();
        // A key whose fields have all expired takes no name, and only its value shows that.
        Editor.Depth depth = options.expiryPolicy().action() == ExpiryPolicy.Action.DROP_EXPIRED
                ? Editor.Depth.VALUES_AND_EXPIRIES
                : Editor.Depth.NAMES;
        try (RecordDecoder file = input.open(0);
                RepeatFinder finder = new RepeatFinder()) {
            ParallelScan.run(file, options.threads(), batch -> {
                Editor editor = newEditor(file.header(), depth, new Tally(), new Losses());
                editors.add(editor);
                return new NameCollector(editor, new Collisions(options), finder.new Collector());
            });
            finder.losers(options.duplicatePolicy() == DuplicatePolicy.LAST, losers);
        } finally {
            for (Editor editor : editors) {
                editor.close();
            }
        }
    }

    /** Reads the file again, to name the keys that repeat. */
    private DataLossException refusal() throws IOException {
        Losses losses = new Losses();
        try (RecordDecoder file = input.open(0);
                Editor editor = newEditor(file.header(), Editor.Depth.NAMES, new Tally(), losses)) {
            while (file.nextKey()) {
                editor.keeps(file);
            }
        }
        return new DataLossException("the output", losses.toList(Set.of()));
    }

    private record NameCollector(Editor editor, Collisions collisions, RepeatFinder.Collector names)
            implements BatchWorker {
        @Override
        public void process(RecordDecoder records) throws IOException {
            while (records.nextKey()) {
                if (editor.keeps(records) && collisions.mayRepeat(records)) {
                    names.begin().add(records.database()).add(records.key());
                    names.end(records.offset());
                }
            }
        }

        @Override
        public void commit() throws IOException {
            names.commit(0);
        }
    }

    @Override
    public void close() throws IOException {
        try (input) {
            losers.close();
        }
    }
}
