package io.rdbkit.inspector.text.search;

import io.rdbkit.converter.Remark;
import io.rdbkit.converter.report.RemarkKind;
import io.rdbkit.converter.report.Tally;
import io.rdbkit.inspector.Listener;
import io.rdbkit.inspector.SearchHit;
import io.rdbkit.inspector.SearchOptions;
import io.rdbkit.inspector.SearchReport;
import io.rdbkit.inspector.text.log.CommandFilter;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.Ending;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.Source;
import io.rdbkit.reader.commands.Command;
import io.rdbkit.reader.commands.CommandReader;
import io.rdbkit.reader.commands.CommandSpec;
import io.rdbkit.reader.commands.CommandTable;
import io.rdbkit.reader.decode.RecordDecoder;
import io.rdbkit.reader.scan.ParallelScan;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.concurrent.CopyOnWriteArrayList;

/** One search of one input: its snapshot on several threads, and then its commands. */
public final class Search {
    /** What a search may have missed. */
    enum Gap implements RemarkKind {
        COMPRESSED_DATA(
                true,
                "Strings with compressed data that was not searched to its end: #. It expands to more than 256 MiB, or is in Base64 of more than 1 MiB. `rdbkit get --raw` writes one out."),
        LONG_MATCHES(
                false,
                "Strings of more than 1 MiB, in which a match of a regular expression is found for sure only if it is at most 64 KiB long: #."),
        CUT_COMMAND(true, "The log ends inside a command, which was not searched."),
        TRAILING_BYTES(true, "Unknown bytes after the snapshot, which were not searched: #."),
        BASE_FILE_ONLY(
                true,
                "This is the base of an append-only folder, and lacks the later writes. Name the folder to search them too.");

        private final boolean isWarning;
        private final String template;

        Gap(boolean isWarning, String template) {
            this.isWarning = isWarning;
            this.template = template;
        }

        @Override
        public boolean isWarning() {
            return isWarning;
        }

        @Override
        public String template() {
            return template;
        }
    }

    private record Report(@Override long hitCount, @Override List<Remark> remarks) implements SearchReport {}

    private final SearchOptions options;
    private final Patterns patterns;
    private final Listener<SearchHit> listener;
    private final List<StringSearch> searches = new CopyOnWriteArrayList<>();
    private final Tally gaps = new Tally();
    private long hitCount;

    private Search(SearchOptions options, Listener<SearchHit> listener) {
        this.options = options;
        this.listener = listener;
        patterns = new Patterns(options);
    }

    public static SearchReport run(Source input, SearchOptions options, Listener<SearchHit> listener)
            throws IOException {
        Search search = new Search(options, listener);
        try (RecordDecoder file = RecordDecoder.openLog(input)) {
            return search.run(file);
        } catch (RdbException e) {
            throw e.inSource(input.name());
        } finally {
            search.searches.forEach(StringSearch::close);
        }
    }

    private SearchReport run(RecordDecoder file) throws IOException {
        if (file.hasSnapshot()) {
            ParallelScan.run(
                    file,
                    options.threads(),
                    batch -> new SnapshotStrings(newSearch(), options.filter(), hit -> {
                        batch.awaitTurn();
                        report(hit);
                    }));
        }
        CommandReader commands = file.commands();
        searchCommands(commands);
        gaps.note(Gap.CUT_COMMAND, commands.endsInsideCommand() ? 1 : 0);
        Ending ending = file.readTrailer(OutputStream.nullOutputStream());
        gaps.note(Gap.TRAILING_BYTES, ending.trailer() == Ending.Trailer.UNKNOWN ? ending.trailerByteCount() : 0);
        gaps.note(Gap.BASE_FILE_ONLY, file.isLoneAppendOnlyBase() ? 1 : 0);
        for (StringSearch search : searches) {
            gaps.note(Gap.COMPRESSED_DATA, search.incompleteCount());
            gaps.note(Gap.LONG_MATCHES, patterns.hasExpressions() ? search.piecewiseCount() : 0);
        }
        return new Report(hitCount, gaps.remarks());
    }

    private StringSearch newSearch() {
        StringSearch search = new StringSearch(patterns);
        searches.add(search);
        return search;
    }

    private void searchCommands(CommandReader commands) throws IOException {
        StringSearch strings = newSearch();
        CommandFilter filter = new CommandFilter(options.filter());
        while (commands.next()) {
            Command command = commands.command();
            if (command.isBookkeeping() || !filter.accepts(command)) {
                continue;
            }
            for (int index = 1; index < command.count(); index++) {
                if ((command.isInMemory(index) && command.length(index) <= Piece.MAX_LENGTH)
                        ? strings.find(command.array(), command.start(index), command.length(index))
                        : strings.find(command.open(index))) {
                    report(new Hit(
                            ownerOf(command),
                            SearchHit.Part.ARGUMENT,
                            Optional.of(Bytes.of(command.name())),
                            Optional.of(Integer.toString(index)),
                            false,
                            strings.match()));
                }
            }
        }
    }

    private static Hit.Owner ownerOf(Command command) throws IOException {
        List<Integer> keys = new ArrayList<>();
        CommandSpec spec = CommandTable.find(command.name());
        if (spec != null) {
            spec.forEachKey(command, keys::add);
        }
        return new Hit.Owner(
                OptionalInt.of(command.database()),
                keys.isEmpty() ? Optional.empty() : Optional.of(command.bytes(keys.get(0))),
                Optional.empty(),
                OptionalLong.of(command.number()),
                Optional.of(command.part()).filter(name -> !name.isEmpty()),
                command.offset());
    }

    private void report(SearchHit hit) throws IOException {
        hitCount++;
        listener.accept(hit);
    }
}
