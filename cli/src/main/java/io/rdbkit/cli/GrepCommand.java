package io.rdbkit.cli;

import com.fasterxml.jackson.core.JsonGenerator;
import io.rdbkit.cli.view.Console;
import io.rdbkit.cli.view.ConversionSummary;
import io.rdbkit.cli.view.Hits;
import io.rdbkit.cli.view.Json;
import io.rdbkit.cli.view.Text;
import io.rdbkit.inspector.SearchOptions;
import io.rdbkit.inspector.SearchReport;
import io.rdbkit.inspector.Searcher;
import io.rdbkit.reader.Source;
import io.rdbkit.reader.UsageException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        description = "Find keys by what they hold, also inside gzip, zlib, Base64, UTF-16 and deleted stream entries.",
        footer = {
            "  rdbkit grep -F ada@example.com dump.rdb          exit code 0 if found, 1 if not",
            "  rdbkit grep -i 'card(no|number)' dump.rdb --match 'order:*'",
            "  rdbkit grep -F -l -f addresses.txt backups/*.rdb.gz"
        })
final class GrepCommand extends ReportingCommand {
    @Parameters(
            paramLabel = "PATTERN IN",
            arity = "1..*",
            description =
                    "A regular expression in RE2's syntax, unless -f gives the patterns; then the snapshots or logs to search.")
    List<String> words = new ArrayList<>();

    @Option(
            names = {"-F", "--fixed-strings"},
            order = 1,
            description = "The patterns are plain text.")
    boolean isLiteral;

    @Option(
            names = {"-i", "--ignore-case"},
            order = 2,
            description = "Upper and lower case are the same.")
    boolean ignoresCase;

    @Option(
            names = {"-l", "--files-with-matches"},
            order = 3,
            description = "List only the inputs that have a match.")
    boolean listsFiles;

    @Option(
            names = {"-c", "--count"},
            order = 4,
            description = "Print only the number of hits in each input.")
    boolean counts;

    @Option(
            names = {"-f", "--file"},
            paramLabel = "FILE",
            order = 5,
            description = "Take the patterns from this file, one on each line. May be repeated.")
    List<String> patternFiles = new ArrayList<>();

    @Mixin
    FilterOptions filters = new FilterOptions();

    @Mixin
    InputOptions inputs = new InputOptions();

    @Mixin
    ThreadsOption threads = new ThreadsOption();

    private boolean isFound;
    private int worstFailure = ExitCode.DONE;

    @Override
    int run(Console console) throws IOException {
        List<String> names = words.subList(patternFiles.isEmpty() ? 1 : 0, words.size());
        if (names.isEmpty()) {
            throw new UsageException("name a snapshot after the pattern, or - for standard input.");
        }
        InputOptions.checkOneStandardInput(
                Stream.concat(names.stream(), patternFiles.stream()).toList());
        List<String> patterns =
                patternFiles.isEmpty() ? List.of(words.get(0)) : PatternFiles.read(patternFiles, console);
        SearchOptions options = (isLiteral ? SearchOptions.ofLiterals(patterns) : SearchOptions.ofExpressions(patterns))
                .withCaseIgnored(ignoresCase)
                .withFilter(filters.filter())
                .withThreads(threads.count());
        if (json) {
            Json.print(console, out -> {
                out.writeArrayFieldStart("files");
                for (String name : names) {
                    writeJson(inputs.source(name, console), options, console, out);
                }
                out.writeEndArray();
            });
        } else {
            for (String name : names) {
                print(inputs.source(name, console), names.size() > 1, options, console);
            }
        }
        filters.warnOfUnmatchedNames(console);
        return worstFailure != ExitCode.DONE ? worstFailure : isFound ? ExitCode.DONE : ExitCode.DIFFERENT;
    }

    private void print(Source input, boolean isOneOfSeveral, SearchOptions options, Console console)
            throws IOException {
        String name = Text.inert(input.name());
        String prefix = isOneOfSeveral ? name + ": " : "";
        try {
            SearchReport report = Searcher.search(input, options, hit -> {
                if (!listsFiles && !counts) {
                    console.println(prefix + Hits.render(hit));
                }
            });
            isFound |= report.hitCount() > 0;
            if (listsFiles ? report.hitCount() > 0 : counts) {
                console.println(listsFiles ? name : prefix + report.hitCount());
            }
            console.remark(report.remarks(), prefix);
        } catch (IOException e) {
            goOnAfter(e, console);
        }
    }

    private void writeJson(Source input, SearchOptions options, Console console, JsonGenerator out) throws IOException {
        out.writeStartObject();
        out.writeStringField("file", input.name());
        out.writeArrayFieldStart("hits");
        try {
            SearchReport report = Searcher.search(input, options, hit -> {
                if (!listsFiles && !counts) {
                    Hits.writeJson(hit, out);
                }
            });
            isFound |= report.hitCount() > 0;
            out.writeEndArray();
            out.writeNumberField("hit_count", report.hitCount());
            ConversionSummary.writeRemarks(out, report.remarks());
        } catch (IOException e) {
            goOnAfter(e, console);
            out.writeEndArray();
            Failures.writeJson(out, e);
        }
        out.writeEndObject();
    }

    /** As in grep, an input that cannot be read does not keep the others from being searched. */
    private void goOnAfter(IOException failure, Console console) throws IOException {
        if (console.hasReaderLeft()) {
            throw failure;
        }
        console.flush();
        worstFailure = Math.max(worstFailure, Failures.report(failure, console, false));
    }
}
