package io.rdbkit.cli;

import io.rdbkit.converter.ConvertOptions;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** What every command that writes a snapshot needs to know about it. */
final class TargetOptions {
    @Option(
            names = "--to",
            paramLabel = "TARGET",
            order = 10,
            description =
                    "The server to write for, such as redis-6.2 or valkey-8; see `rdbkit targets`. The default is redis-7.0, or the input's own format if that is newer.")
    @Nullable
    String target;

    @Mixin
    LossOptions losses = new LossOptions();

    @Option(
            names = "--drop-module",
            paramLabel = "NAME",
            split = ",",
            order = 12,
            description = "Leave out the keys and aux data of these module types, or of all. `rdbkit info` lists them.")
    List<String> droppedModules = new ArrayList<>();

    @Option(
            names = "--drop-module-aux",
            paramLabel = "NAME",
            split = ",",
            order = 13,
            description = "Leave out only the aux data of these module types, or of all, and keep their keys.")
    List<String> droppedModuleAux = new ArrayList<>();

    @Option(names = "--no-lzf", order = 83, description = "Leave re-encoded values uncompressed: faster, and larger.")
    boolean noLzf;

    ConvertOptions options() {
        return new TypedFlags()
                .add("--to", target)
                .add("--allow-loss", losses.kinds)
                .add("--drop-module", droppedModules)
                .add("--drop-module-aux", droppedModuleAux)
                .add("--no-lzf", noLzf)
                .applyTo(ConvertOptions.defaults());
    }
}
