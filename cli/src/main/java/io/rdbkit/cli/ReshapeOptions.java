package io.rdbkit.cli;

import io.rdbkit.converter.ConvertOptions;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The filters and the edits: which keys an output has, and how they are changed. */
final class ReshapeOptions {
    @Mixin
    FilterOptions filters = new FilterOptions();

    @Option(
            names = "--move-db",
            paramLabel = "FROM:TO",
            split = ",",
            order = 60,
            description = "Move a database's keys to another.")
    List<String> moves = new ArrayList<>();

    @Option(
            names = "--expiries",
            paramLabel = "POLICY",
            order = 61,
            description =
                    "keep (the default); strip them all; drop what has expired; or shift them by the snapshot's age.")
    @Nullable
    String policy;

    @Option(
            names = "--at",
            paramLabel = "TIME",
            order = 62,
            description = "The time to drop at or shift to, such as 2026-01-31T12:00:00Z. The default is now.")
    @Nullable
    String time;

    @Option(
            names = "--on-duplicate",
            paramLabel = "WHICH",
            order = 63,
            description =
                    "Where a name repeats, as after a merge, --move-db or --rename: stop (the default), or keep the first or the last.")
    @Nullable
    String duplicates;

    @Option(
            names = "--rename",
            paramLabel = "FROM=TO",
            order = 64,
            description =
                    "Replace this prefix of key names; =TO adds one. May be repeated: the longest that fits is used.")
    List<String> renamings = new ArrayList<>();

    @Option(
            names = "--mask",
            paramLabel = "GLOB",
            order = 66,
            description =
                    "Mask the values of keys that match. Names, scores, lengths and punctuation stay. May be repeated.")
    List<String> maskedKeys = new ArrayList<>();

    @Option(
            names = "--mask-field",
            paramLabel = "GLOB",
            order = 67,
            description = "Mask the values of hash and stream fields that match. May be repeated.")
    List<String> maskedFields = new ArrayList<>();

    @Option(
            names = "--mask-secret-file",
            paramLabel = "FILE",
            order = 68,
            description =
                    "The secret for masking. The default is the variable RDBKIT_MASK_SECRET, or else a random one.")
    @Nullable
    String secretFile;

    @Option(
            names = "--scrub",
            order = 69,
            description = "Remove what a server hides: deleted stream entries and spare bytes. Masking implies it.")
    boolean scrub;

    /** Call it once: each call settles the present time, and any random secret, anew. */
    ConvertOptions applyTo(ConvertOptions options) {
        return filters.applyTo(new TypedFlags()
                .add("--move-db", moves)
                .add("--expiries", policy)
                .add("--at", time)
                .add("--on-duplicate", duplicates)
                .add("--rename", renamings)
                .add("--mask", maskedKeys)
                .add("--mask-field", maskedFields)
                .add(
                        "--mask-secret-file",
                        secretFile == null
                                ? null
                                : PathArguments.path(secretFile).toString())
                .add("--scrub", scrub)
                .applyTo(options));
    }
}
