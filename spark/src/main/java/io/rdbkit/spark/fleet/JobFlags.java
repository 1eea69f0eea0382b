package io.rdbkit.spark.fleet;

import io.rdbkit.converter.ConvertFlag;
import io.rdbkit.converter.ConvertFlags;
import java.io.IOException;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import picocli.CommandLine;

/** The flags that the job shares with {@code rdbkit batch}. They come from the library's list, so none can be missing. */
final class JobFlags {
    private JobFlags() {}

    static CommandLine addTo(CommandLine parser) {
        for (ConvertFlag flag : ConvertFlag.values()) {
            CommandLine.Model.OptionSpec.Builder option = CommandLine.Model.OptionSpec.builder(flag.flag())
                    .paramLabel(flag.valueLabel())
                    .description("As in rdbkit batch.");
            switch (flag.arity()) {
                case NONE -> option.type(boolean.class);
                case ONE -> option.type(String.class);
                case REPEATED -> option.type(List.class).auxiliaryTypes(String.class);
                case COMMA_SEPARATED ->
                    option.type(List.class).auxiliaryTypes(String.class).splitRegex(",");
            }
            parser.getCommandSpec().addOption(option.build());
        }
        return parser;
    }

    static ConvertFlags read(CommandLine.ParseResult parsed) throws IOException {
        Map<ConvertFlag, List<String>> given = new EnumMap<>(ConvertFlag.class);
        for (ConvertFlag flag : ConvertFlag.values()) {
            CommandLine.Model.OptionSpec option = parsed.matchedOption(flag.flag());
            if (option == null) {
                continue;
            }
            List<String> values = new ArrayList<>(option.stringValues());
            if (flag.arity() == ConvertFlag.Arity.COMMA_SEPARATED) {
                values.removeIf(String::isBlank);
            }
            if (flag.arity() == ConvertFlag.Arity.NONE ? Boolean.TRUE.equals(option.getValue()) : !values.isEmpty()) {
                given.put(flag, flag.arity() == ConvertFlag.Arity.NONE ? List.of() : values);
            }
        }
        return ConvertFlags.of(given);
    }
}
