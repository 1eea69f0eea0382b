package io.rdbkit.cli;

import io.rdbkit.converter.LossKind;
import java.util.ArrayList;
import java.util.EnumSet;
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
        Set<LossKind> allowed = EnumSet.noneOf(LossKind.class);
        for (String kind : kinds) {
            allowed.addAll(
                    kind.strip().equalsIgnoreCase("all") ? List.of(LossKind.values()) : List.of(LossKind.parse(kind)));
        }
        return allowed;
    }
}
