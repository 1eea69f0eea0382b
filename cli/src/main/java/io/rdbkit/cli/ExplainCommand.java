package io.rdbkit.cli;

import io.rdbkit.cli.view.Console;
import io.rdbkit.cli.view.HexDump;
import io.rdbkit.converter.FlagValues;
import io.rdbkit.inspector.ExplainOptions;
import io.rdbkit.inspector.Explainer;
import io.rdbkit.inspector.Explanation;
import io.rdbkit.reader.Source;
import io.rdbkit.reader.UsageException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        description = "Show what each byte means, as an annotated hex dump.",
        footer = {
            "  rdbkit explain dump.rdb --key user:1               one key, down to its entries",
            "  rdbkit explain dump.rdb --offset 0x1f40            the record round a byte, even after damage",
            "  redis-cli DUMP user:1 | rdbkit explain -           a DUMP payload",
            "  rdbkit explain --hex 0a000000 0100 81 61 02 ff     a bare listpack"
        })
final class ExplainCommand extends ReportingCommand {
    enum Colour {
        AUTO,
        ALWAYS,
        NEVER
    }

    @Parameters(
            arity = "0..1",
            paramLabel = "IN",
            description = InputOptions.DESCRIPTION + " It may also hold a DUMP payload or a bare packed value.")
    @Nullable
    String input;

    @Option(
            names = "--hex",
            arity = "1..*",
            paramLabel = "BYTES",
            order = 10,
            description =
                    "The input as text: hex digits, xxd's lines, or redis-cli's \"\\x00\" form. - reads it from standard input.")
    List<String> hex = new ArrayList<>();

    @Option(names = "--key", paramLabel = "KEY", order = 11, description = "Only this key. Write any byte as \\xHH.")
    @Nullable
    String key;

    @Option(names = "--db", paramLabel = "N", order = 12, description = "Look for the key in this database alone.")
    @Nullable
    String database;

    @Option(
            names = "--offset",
            paramLabel = "N",
            order = 13,
            description = "Only the record round this byte, which is marked. Decimal, or hexadecimal after 0x.")
    @Nullable
    String offset;

    @Option(
            names = "--as",
            paramLabel = "FORMAT",
            order = 14,
            description = "snapshot, log, dump, ziplist, listpack, zipmap or intset. By default the content tells.")
    Explanation.@Nullable Format format;

    @Option(
            names = "--full",
            order = 15,
            description = "Abbreviate nothing: show long strings and every LZF instruction.")
    boolean full;

    @Option(
            names = {"--color", "--colour"},
            arity = "0..1",
            fallbackValue = "always",
            paramLabel = "WHEN",
            order = 16,
            description = "always, never, or auto (the default): on a terminal, unless NO_COLOR is set.")
    Colour colour = Colour.AUTO;

    @Mixin
    StoredInputOptions inputs = new StoredInputOptions();

    @Override
    int run(Console console) throws IOException {
        ExplainOptions options = options();
        try (Explanation explanation = Explainer.explain(source(console), options)) {
            if (json) {
                return ExplanationJson.print(explanation, console);
            }
            boolean coloured = colour == Colour.AUTO
                    ? console.isOutputTerminal() && HexDump.allowsColour(System.getenv())
                    : colour == Colour.ALWAYS;
            if (explanation.forEachField(new HexDump(explanation, coloured, console))) {
                return ExitCode.DONE;
            }
        }
        console.remark("rdbkit: there is no key \"" + options.key().orElseThrow() + "\" in "
                + (database == null
                        ? "any database"
                        : "database " + options.database().orElseThrow()) + ".");
        return ExitCode.DIFFERENT;
    }

    private Source source(Console console) throws IOException {
        if ((input == null) == hex.isEmpty()) {
            throw new UsageException("name one input: a file, - for standard input, or --hex and the bytes.");
        }
        if (input != null) {
            return inputs.source(input, console);
        }
        String text =
                hex.equals(List.of(Arguments.STANDARD_STREAM)) ? PastedBytes.read(console.in()) : String.join(" ", hex);
        return Source.of(new ByteArrayInputStream(PastedBytes.parse(text)), "--hex");
    }

    private ExplainOptions options() {
        if (key != null && offset != null) {
            throw new UsageException("--key and --offset each pick a record. Give only one of them.");
        }
        if (key == null && database != null) {
            throw new UsageException("--db says where to look for a key. Add --key.");
        }
        ExplainOptions options = ExplainOptions.defaults().withFullDetail(full);
        options = format == null ? options : options.withFormat(format);
        if (key != null) {
            return database == null
                    ? options.withKey(FlagValues.key(key))
                    : options.withKey(FlagValues.database(database, "--db"), FlagValues.key(key));
        }
        return offset == null ? options : options.withOffset(parseOffset(offset));
    }

    private static long parseOffset(String text) {
        String number = text.strip().toLowerCase(Locale.ROOT);
        if (number.matches("0x0*[0-9a-f]{1,15}")) {
            return Long.parseLong(number.substring(2), 16);
        }
        // Hex editors pad their offsets with zeros, so such a number may not be decimal.
        if (number.matches("0|[1-9]\\d{0,17}|[1-9]\\d{0,2}([,_]\\d{3}){1,5}")) {
            return Long.parseLong(number.replaceAll("[,_]", ""));
        }
        throw new UsageException(
                "--offset takes a decimal number such as 8000, with no zeros before it, or a hexadecimal one such as 0x1f40, not '"
                        + text + "'.");
    }
}
