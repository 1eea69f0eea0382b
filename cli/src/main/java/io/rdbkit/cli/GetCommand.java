package io.rdbkit.cli;

import io.rdbkit.cli.view.Console;
import io.rdbkit.converter.FlagValues;
import io.rdbkit.inspector.KeyPrinter;
import io.rdbkit.inspector.PrintOptions;
import io.rdbkit.inspector.PrintReport;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.UsageException;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        description = "Print one key, with what its bytes mean: a HyperLogLog's count, gzip, a JSON document.",
        footer = {
            "  rdbkit get dump.rdb user:1                       exit code 0 if it is there, 1 if not",
            "  rdbkit get dump.rdb shops --geo --json",
            "  rdbkit get dump.rdb avatar:1 --raw > avatar.png"
        })
final class GetCommand extends ReportingCommand {
    @Parameters(index = "0", paramLabel = "IN", description = InputOptions.DESCRIPTION)
    String input = "";

    @Parameters(
            index = "1",
            paramLabel = "KEY",
            description = "The key's name. \\xHH stands for a byte, and \\\\ for a backslash.")
    String key = "";

    @Option(names = "--db", paramLabel = "N", order = 1, description = "Look only in this database.")
    @Nullable
    String database;

    @Option(names = "--raw", order = 2, description = "Write the value's bytes, with nothing escaped.")
    boolean raw;

    @Option(names = "--geo", order = 3, description = "Show a sorted set's scores as the positions that GEOADD stored.")
    boolean geo;

    @Mixin
    InputOptions inputs = new InputOptions();

    @Override
    int run(Console console) throws IOException {
        if (raw && (json || geo)) {
            throw new UsageException("--raw writes bytes as they are, so it goes with neither --json nor --geo.");
        }
        if (raw && console.isOutputTerminal()) {
            throw new UsageException(
                    "raw bytes can drive a terminal. Send them to a file or a pipe, or leave out --raw.");
        }
        PrintOptions options = PrintOptions.of(
                        raw ? PrintOptions.Format.RAW : json ? PrintOptions.Format.JSON : PrintOptions.Format.TEXT)
                .withPositions(geo);
        if (database != null) {
            options = options.withDatabase(FlagValues.database(database, "--db"));
        }
        Bytes name = FlagValues.key(key);
        PrintReport report = KeyPrinter.print(inputs.source(input, console), name, options, console.report());
        if (!json) {
            if (!report.isFound()) {
                String message = "There is no key " + name.quoted() + (database == null ? "." : " in that database.");
                // With the arguments the wrong way round, the key is a server's URL.
                console.remark(ServerArguments.isServer(key) ? ServerArguments.hidePasswords(message, key) : message);
            }
            console.remark(report.remarks(), "");
        }
        return report.isFound() ? ExitCode.DONE : ExitCode.DIFFERENT;
    }
}
