package io.rdbkit.cli;

import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** The headings under which the help and the man pages list options. An option that is not named here is common. */
enum OptionGroup {
    COMMON("Common options", ""),
    FILTERS("Rare options that pick keys", "--regex --exclude --slots --keys-from --sample --expiring --no-functions"),
    EDITS(
            "Rare options that change keys",
            "--move-db --expiries --at --on-duplicate --rename --rename-each --mask --mask-field --mask-secret-file --scrub"),
    LOGS("Rare options for append-only logs", "--replay --until --stop-before --skip-command --keep-commands"),
    OTHER(
            "Other rare options",
            "--drop-module --drop-module-aux --payload-key --member --member-b --compress --no-lzf --threads --rate"
                    + " --allocator --separators --idle --ranges --from --as --colour --help");

    /** Where an option matters more to one command than to the rest, or means something else there. */
    private static final Map<String, OptionGroup> EXCEPTIONS = Map.of(
            "convert --replay", COMMON,
            "merge --on-duplicate", COMMON,
            "import --on-duplicate", COMMON,
            "diff --at", COMMON,
            "export --server", OTHER,
            "export --config", OTHER,
            "export --since", OTHER,
            "salvage --no-functions", OTHER);

    private final String heading;
    private final String names;

    OptionGroup(String heading, String names) {
        this.heading = heading;
        this.names = names;
    }

    String heading() {
        return heading;
    }

    /** The command's options under each heading that has any, in the order in which they are shown. */
    static Map<OptionGroup, List<OptionSpec>> sort(CommandSpec command) {
        return command.options().stream()
                .sorted(Comparator.comparingInt(OptionSpec::order))
                .collect(Collectors.groupingBy(
                        option -> of(command, option.longestName()),
                        () -> new EnumMap<>(OptionGroup.class),
                        Collectors.toList()));
    }

    private static OptionGroup of(CommandSpec command, String option) {
        if (command.options().size() <= 2) {
            return COMMON;
        }
        OptionGroup usual = COMMON;
        for (OptionGroup group : values()) {
            if ((" " + group.names + " ").contains(" " + option + " ")) {
                usual = group;
            }
        }
        return EXCEPTIONS.getOrDefault(command.name() + " " + option, usual);
    }
}
