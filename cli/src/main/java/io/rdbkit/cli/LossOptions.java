package io.rdbkit.cli;

import io.rdbkit.converter.FlagValues;
import io.rdbkit.converter.LossKind;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import picocli.CommandLine.Option;

/** The kinds of loss that a user accepts. */
final class LossOptions {
    @Option(
            names = "--allow-loss",
            paramLabel = "KIND",
            split = ",",
            order = 11,
            description =
                    "Go on where these kinds of data would be lost, or for all of them. `rdbkit targets` lists them.")
    List<String> kinds = new ArrayList<>();

    Set<LossKind> allowed() {
        return FlagValues.lossKinds(kinds);
    }
}
