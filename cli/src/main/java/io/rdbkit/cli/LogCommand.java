package io.rdbkit.cli;

import com.fasterxml.jackson.core.JsonGenerator;
import io.rdbkit.cli.view.Console;
import io.rdbkit.cli.view.ConversionSummary;
import io.rdbkit.cli.view.Json;
import io.rdbkit.cli.view.LogText;
import io.rdbkit.cli.view.Text;
import io.rdbkit.converter.Remark;
import io.rdbkit.inspector.CommandLister;
import io.rdbkit.inspector.Listener;
import io.rdbkit.inspector.LoggedCommand;
import io.rdbkit.reader.KeyFilter;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.Source;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        description = "List the commands of an append-only file or folder, with number, time, database and offset.",
        footer = {
            "  rdbkit log appendonlydir --match user:7               what happened to this key?",
            "  rdbkit log appendonlydir --command flushall,flushdb   where is the accident?",
            "  rdbkit log appendonly.aof.gz --json | jq '.commands[] | select(.database == 3)'"
        })
final class LogCommand extends ReportingCommand {
    @Parameters(
            index = "0",
            paramLabel = "IN",
            description = "An append-only file or folder, compressed or archived or not; or - for standard input.")
    String input = "";

    @Option(
            names = "--command",
            paramLabel = "NAME",
            split = ",",
            order = 10,
            description = "Only these commands. SELECT is listed only if it is named.")
    List<String> names = new ArrayList<>();

    @Mixin
    FilterOptions filters = new FilterOptions();

    @Mixin
    StoredInputOptions inputs = new StoredInputOptions();

    private int exitCode = ExitCode.DONE;

    @Override
    int run(Console console) throws IOException {
        KeyFilter filter = filters.filter();
        Source source = inputs.source(input, console);
        if (json) {
            Json.print(console, out -> writeJson(source, filter, out));
            return exitCode;
        }
        LogText text = new LogText();
        List<Remark> remarks = list(source, filter, command -> console.print(text.lines(command)));
        console.flush();
        if (!remarks.isEmpty()) {
            console.remark(
                    ConversionSummary.lossesAndRemarks(List.of(), remarks).stripTrailing());
        }
        return ExitCode.DONE;
    }

    private List<Remark> list(Source source, KeyFilter filter, Listener<LoggedCommand> listener) throws IOException {
        Set<String> wanted = names.stream()
                .map(String::strip)
                .filter(name -> !name.isEmpty())
                .collect(Collectors.toSet());
        return CommandLister.list(source, filter, wanted, listener);
    }

    /** Commands are written as they are read, so damage is a field after them, and the whole stays one object. */
    private void writeJson(Source source, KeyFilter filter, JsonGenerator out) throws IOException {
        out.writeArrayFieldStart("commands");
        try {
            List<Remark> remarks = list(source, filter, command -> LogText.writeJson(out, command));
            out.writeEndArray();
            ConversionSummary.writeRemarks(out, remarks);
        } catch (RdbException e) {
            exitCode = ExitCode.BAD_INPUT;
            out.writeEndArray();
            out.writeObjectFieldStart("error");
            out.writeStringField("message", Text.inert(e.getMessage()));
            Json.writeDamage(out, e);
            out.writeEndObject();
        }
    }
}
