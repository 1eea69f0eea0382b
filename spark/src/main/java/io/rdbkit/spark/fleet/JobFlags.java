package io.rdbkit.spark.fleet;

import io.rdbkit.converter.ConvertFlags;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import picocli.CommandLine;

/** The flags that the job shares with {@code rdbkit batch}. They come from the library's list, so none can be missing. */
final class JobFlags {
    private JobFlags() {}

    static CommandLine addTo(CommandLine parser) {
        ConvertFlags.syntax().forEach((flag, syntax) -> {
            CommandLine.Model.OptionSpec.Builder option = CommandLine.Model.OptionSpec.builder(flag)
                    .paramLabel(syntax.replaceFirst(",?\\.{3}$", ""))
                    .description("As in rdbkit batch.");
            if (syntax.endsWith("...")) {
                option.type(List.class).auxiliaryTypes(String.class).splitRegex(syntax.endsWith(",...") ? "," : "");
            } else {
                option.type(syntax.isEmpty() ? boolean.class : String.class);
            }
            parser.getCommandSpec().addOption(option.build());
        });
        return parser;
    }

    static ConvertFlags read(CommandLine.ParseResult parsed) throws IOException {
        Map<String, List<String>> given = new HashMap<>();
        for (String flag : ConvertFlags.syntax().keySet()) {
            CommandLine.Model.OptionSpec option = parsed.matchedOption(flag);
            if (option == null) {
                continue;
            }
            List<String> values = new ArrayList<>(option.stringValues());
            if (!option.splitRegex().isEmpty()) {
                values.removeIf(String::isBlank);
            }
            boolean isSwitch = option.type() == boolean.class;
            if (isSwitch ? Boolean.TRUE.equals(option.getValue()) : !values.isEmpty()) {
                given.put(flag, isSwitch ? List.of() : values);
            }
        }
        return ConvertFlags.of(given);
    }
}
