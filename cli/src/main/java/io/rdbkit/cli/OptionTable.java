package io.rdbkit.cli;

/**
 * The commands' annotations, for {@link QuickParser}. {@code QuickParserTest} writes the rows and keeps them true. They
 * are a constant and not a resource, since opening the jar would take a fifth of the start.
 */
final class OptionTable {
    /** A row has the command, an option's name or an argument's place, the path to its field, and its traits. */
    static final String ROWS = """
            batch --allow-loss writing/target/losses/kinds split
            batch --at writing/reshape/time
            batch --compress writing/outputs/compression
            batch --db writing/reshape/filters/databases split
            batch --drop-module writing/target/droppedModules split
            batch --drop-module-aux writing/target/droppedModuleAux split
            batch --dry-run writing/dryRun
            batch --exclude writing/reshape/filters/exclusions
            batch --expiries writing/reshape/policy
            batch --expiring writing/reshape/filters/expiring
            batch --force writing/outputs/force
            batch --json json
            batch --keep-commands keepCommands
            batch --keys-from writing/reshape/filters/listFiles
            batch --mask writing/reshape/maskedKeys
            batch --mask-field writing/reshape/maskedFields
            batch --mask-secret-file writing/reshape/secretFile
            batch --match writing/reshape/filters/globs
            batch --move-db writing/reshape/moves split
            batch --no-functions writing/reshape/filters/noFunctions
            batch --no-lzf writing/target/noLzf
            batch --on-duplicate writing/reshape/duplicates
            batch --regex writing/reshape/filters/expressions
            batch --rename writing/reshape/renamings
            batch --replay replay
            batch --sample writing/reshape/filters/sample
            batch --scrub writing/reshape/scrub
            batch --slots writing/reshape/filters/slots
            batch --threads writing/threads/threads
            batch --to writing/target/target
            batch --type writing/reshape/filters/types split
            batch -f writing/outputs/force
            batch 0 input required
            batch 1 output required
            convert --allow-loss writing/target/losses/kinds split
            convert --at writing/reshape/time
            convert --check check/isGiven
            convert --compress writing/outputs/compression
            convert --db writing/reshape/filters/databases split
            convert --drop-module writing/target/droppedModules split
            convert --drop-module-aux writing/target/droppedModuleAux split
            convert --dry-run writing/dryRun
            convert --exclude writing/reshape/filters/exclusions
            convert --expiries writing/reshape/policy
            convert --expiring writing/reshape/filters/expiring
            convert --force writing/outputs/force
            convert --json json
            convert --keep-commands keepCommands
            convert --keys-from writing/reshape/filters/listFiles
            convert --mask writing/reshape/maskedKeys
            convert --mask-field writing/reshape/maskedFields
            convert --mask-secret-file writing/reshape/secretFile
            convert --match writing/reshape/filters/globs
            convert --member inputs/member
            convert --move-db writing/reshape/moves split
            convert --no-functions writing/reshape/filters/noFunctions
            convert --no-lzf writing/target/noLzf
            convert --on-duplicate writing/reshape/duplicates
            convert --payload-key payload/key
            convert --regex writing/reshape/filters/expressions
            convert --rename writing/reshape/renamings
            convert --replay inputs/replay
            convert --sample writing/reshape/filters/sample
            convert --scrub writing/reshape/scrub
            convert --skip-command inputs/skipped split
            convert --slots writing/reshape/filters/slots
            convert --stop-before inputs/stopBefore
            convert --threads writing/threads/threads
            convert --to writing/target/target
            convert --type writing/reshape/filters/types split
            convert --until inputs/until
            convert -f writing/outputs/force
            convert 0 input required
            convert 1 output
            diff --at time
            diff --db filters/databases split
            diff --exclude filters/exclusions
            diff --expiring filters/expiring
            diff --ignore-expiries ignoresExpiries
            diff --json json
            diff --keys-from filters/listFiles
            diff --limit limit
            diff --match filters/globs
            diff --member inputs/member
            diff --member-b secondMember
            diff --no-functions filters/noFunctions
            diff --regex filters/expressions
            diff --replay inputs/replay
            diff --sample filters/sample
            diff --skip-command inputs/skipped split
            diff --slots filters/slots
            diff --stop-before inputs/stopBefore
            diff --threads threads/threads
            diff --type filters/types split
            diff --until inputs/until
            diff 0 first required
            diff 1 second required
            export --allocator csv/server/allocator
            export --allow-loss losses/kinds split
            export --at reshape/time
            export --compress outputs/compression
            export --config csv/server/configs
            export --db reshape/filters/databases split
            export --exclude reshape/filters/exclusions
            export --expiries reshape/policy
            export --expiring reshape/filters/expiring
            export --force outputs/force
            export --format format
            export --idle csv/showsAccess
            export --json json
            export --keep-commands keepCommands
            export --keys-from reshape/filters/listFiles
            export --mask reshape/maskedKeys
            export --mask-field reshape/maskedFields
            export --mask-secret-file reshape/secretFile
            export --match reshape/filters/globs
            export --member inputs/member
            export --move-db reshape/moves split
            export --no-functions reshape/filters/noFunctions
            export --on-duplicate reshape/duplicates
            export --output output
            export --payload-key payload/key
            export --regex reshape/filters/expressions
            export --rename reshape/renamings
            export --replay inputs/replay
            export --sample reshape/filters/sample
            export --scrub reshape/scrub
            export --server csv/server/servers split
            export --since csv/server/older
            export --skip-command inputs/skipped split
            export --slots reshape/filters/slots
            export --stop-before inputs/stopBefore
            export --threads threads/threads
            export --to target
            export --type reshape/filters/types split
            export --until inputs/until
            export -f outputs/force
            export -o output
            export 0 input required
            get --db database
            get --geo geo
            get --json json
            get --member inputs/member
            get --raw raw
            get --replay inputs/replay
            get --skip-command inputs/skipped split
            get --stop-before inputs/stopBefore
            get --until inputs/until
            get 0 input required
            get 1 key required
            grep * words required
            grep --count counts
            grep --db filters/databases split
            grep --exclude filters/exclusions
            grep --expiring filters/expiring
            grep --file patternFiles
            grep --files-with-matches listsFiles
            grep --fixed-strings isLiteral
            grep --ignore-case ignoresCase
            grep --json json
            grep --keys-from filters/listFiles
            grep --match filters/globs
            grep --member inputs/member
            grep --no-functions filters/noFunctions
            grep --regex filters/expressions
            grep --replay inputs/replay
            grep --sample filters/sample
            grep --skip-command inputs/skipped split
            grep --slots filters/slots
            grep --stop-before inputs/stopBefore
            grep --threads threads/threads
            grep --type filters/types split
            grep --until inputs/until
            grep -F isLiteral
            grep -c counts
            grep -f patternFiles
            grep -i ignoresCase
            grep -l listsFiles
            import --allow-loss target/losses/kinds split
            import --at reshape/time
            import --compress outputs/compression
            import --db reshape/filters/databases split
            import --drop-module target/droppedModules split
            import --drop-module-aux target/droppedModuleAux split
            import --exclude reshape/filters/exclusions
            import --expiries reshape/policy
            import --expiring reshape/filters/expiring
            import --force outputs/force
            import --json json
            import --keys-from reshape/filters/listFiles
            import --mask reshape/maskedKeys
            import --mask-field reshape/maskedFields
            import --mask-secret-file reshape/secretFile
            import --match reshape/filters/globs
            import --move-db reshape/moves split
            import --no-functions reshape/filters/noFunctions
            import --no-lzf target/noLzf
            import --on-duplicate reshape/duplicates
            import --regex reshape/filters/expressions
            import --rename reshape/renamings
            import --sample reshape/filters/sample
            import --scrub reshape/scrub
            import --slots reshape/filters/slots
            import --threads threads/threads
            import --to target/target
            import --type reshape/filters/types split
            import -f outputs/force
            import 0 input required
            import 1 output required
            info --db filters/databases split
            info --exclude filters/exclusions
            info --expiring filters/expiring
            info --json json
            info --keys-from filters/listFiles
            info --match filters/globs
            info --member inputs/member
            info --no-functions filters/noFunctions
            info --regex filters/expressions
            info --replay inputs/replay
            info --sample filters/sample
            info --skip-command inputs/skipped split
            info --slots filters/slots
            info --stop-before inputs/stopBefore
            info --threads threads/threads
            info --type filters/types split
            info --until inputs/until
            info 0 input required
            load --allow-loss target/losses/kinds split
            load --at reshape/time
            load --check check
            load --db reshape/filters/databases split
            load --drop-module target/droppedModules split
            load --drop-module-aux target/droppedModuleAux split
            load --dry-run dryRun
            load --exclude reshape/filters/exclusions
            load --expiries reshape/policy
            load --expiring reshape/filters/expiring
            load --json json
            load --keys-from reshape/filters/listFiles
            load --mask reshape/maskedKeys
            load --mask-field reshape/maskedFields
            load --mask-secret-file reshape/secretFile
            load --match reshape/filters/globs
            load --member inputs/member
            load --move-db reshape/moves split
            load --no-functions reshape/filters/noFunctions
            load --no-lzf target/noLzf
            load --on-duplicate reshape/duplicates
            load --on-existing onExisting
            load --rate rate
            load --regex reshape/filters/expressions
            load --rename reshape/renamings
            load --replay inputs/replay
            load --sample reshape/filters/sample
            load --scrub reshape/scrub
            load --skip-command inputs/skipped split
            load --slots reshape/filters/slots
            load --stop-before inputs/stopBefore
            load --threads threads/threads
            load --to target/target
            load --type reshape/filters/types split
            load --until inputs/until
            load 0 input required
            load 1 url required
            log --command names split
            log --db filters/databases split
            log --exclude filters/exclusions
            log --expiring filters/expiring
            log --json json
            log --keys-from filters/listFiles
            log --match filters/globs
            log --member inputs/member
            log --no-functions filters/noFunctions
            log --regex filters/expressions
            log --sample filters/sample
            log --slots filters/slots
            log --type filters/types split
            log 0 input required
            memory * names required
            memory --allocator estimate/server/allocator
            memory --config estimate/server/configs
            memory --db estimate/filters/databases split
            memory --exclude estimate/filters/exclusions
            memory --expiring estimate/filters/expiring
            memory --json json
            memory --keys-from estimate/filters/listFiles
            memory --match estimate/filters/globs
            memory --max-growth estimate/limits/maxGrowth
            memory --max-key-size estimate/limits/maxKeySize
            memory --member inputs/member
            memory --no-functions estimate/filters/noFunctions
            memory --regex estimate/filters/expressions
            memory --replay inputs/replay
            memory --sample estimate/filters/sample
            memory --separators estimate/separators
            memory --server estimate/server/servers split
            memory --since estimate/server/older
            memory --skip-command inputs/skipped split
            memory --slots estimate/filters/slots
            memory --stop-before inputs/stopBefore
            memory --threads estimate/threads/threads
            memory --top estimate/topCount
            memory --type estimate/filters/types split
            memory --until inputs/until
            merge * names required
            merge --allow-loss writing/target/losses/kinds split
            merge --at writing/reshape/time
            merge --check check/isGiven
            merge --compress writing/outputs/compression
            merge --db writing/reshape/filters/databases split
            merge --drop-module writing/target/droppedModules split
            merge --drop-module-aux writing/target/droppedModuleAux split
            merge --dry-run writing/dryRun
            merge --exclude writing/reshape/filters/exclusions
            merge --expiries writing/reshape/policy
            merge --expiring writing/reshape/filters/expiring
            merge --force writing/outputs/force
            merge --json json
            merge --keys-from writing/reshape/filters/listFiles
            merge --mask writing/reshape/maskedKeys
            merge --mask-field writing/reshape/maskedFields
            merge --mask-secret-file writing/reshape/secretFile
            merge --match writing/reshape/filters/globs
            merge --member inputs/member
            merge --move-db writing/reshape/moves split
            merge --no-functions writing/reshape/filters/noFunctions
            merge --no-lzf writing/target/noLzf
            merge --on-duplicate writing/reshape/duplicates
            merge --output output
            merge --regex writing/reshape/filters/expressions
            merge --rename writing/reshape/renamings
            merge --rename-each renamings
            merge --replay inputs/replay
            merge --sample writing/reshape/filters/sample
            merge --scrub writing/reshape/scrub
            merge --skip-command inputs/skipped split
            merge --slots writing/reshape/filters/slots
            merge --stop-before inputs/stopBefore
            merge --threads writing/threads/threads
            merge --to writing/target/target
            merge --type writing/reshape/filters/types split
            merge --until inputs/until
            merge -f writing/outputs/force
            merge -o output
            report * names required
            report --allocator estimate/server/allocator
            report --compress outputs/compression
            report --config estimate/server/configs
            report --db estimate/filters/databases split
            report --exclude estimate/filters/exclusions
            report --expiring estimate/filters/expiring
            report --force outputs/force
            report --json json
            report --keys-from estimate/filters/listFiles
            report --match estimate/filters/globs
            report --max-growth estimate/limits/maxGrowth
            report --max-key-size estimate/limits/maxKeySize
            report --member inputs/member
            report --no-functions estimate/filters/noFunctions
            report --output output required
            report --regex estimate/filters/expressions
            report --replay inputs/replay
            report --sample estimate/filters/sample
            report --separators estimate/separators
            report --server estimate/server/servers split
            report --since estimate/server/older
            report --skip-command inputs/skipped split
            report --slots estimate/filters/slots
            report --stop-before inputs/stopBefore
            report --threads estimate/threads/threads
            report --top estimate/topCount
            report --type estimate/filters/types split
            report --until inputs/until
            report -f outputs/force
            report -o output required
            salvage --all all
            salvage --allow-loss target/losses/kinds split
            salvage --compress outputs/compression
            salvage --drop-module target/droppedModules split
            salvage --drop-module-aux target/droppedModuleAux split
            salvage --force outputs/force
            salvage --from writer
            salvage --json json
            salvage --list list
            salvage --member inputs/member
            salvage --no-functions noFunctions
            salvage --no-lzf target/noLzf
            salvage --offset offset
            salvage --partial partial
            salvage --to target/target
            salvage -f outputs/force
            salvage 0 input required
            salvage 1 output
            split --allow-loss writing/target/losses/kinds split
            split --at writing/reshape/time
            split --by-db byDatabase
            split --check check/isGiven
            split --compress writing/outputs/compression
            split --db writing/reshape/filters/databases split
            split --drop-module writing/target/droppedModules split
            split --drop-module-aux writing/target/droppedModuleAux split
            split --dry-run writing/dryRun
            split --exclude writing/reshape/filters/exclusions
            split --expiries writing/reshape/policy
            split --expiring writing/reshape/filters/expiring
            split --force writing/outputs/force
            split --json json
            split --keys-from writing/reshape/filters/listFiles
            split --mask writing/reshape/maskedKeys
            split --mask-field writing/reshape/maskedFields
            split --mask-secret-file writing/reshape/secretFile
            split --match writing/reshape/filters/globs
            split --member inputs/member
            split --move-db writing/reshape/moves split
            split --no-functions writing/reshape/filters/noFunctions
            split --no-lzf writing/target/noLzf
            split --nodes nodes
            split --on-duplicate writing/reshape/duplicates
            split --ranges ranges split
            split --regex writing/reshape/filters/expressions
            split --rename writing/reshape/renamings
            split --replay inputs/replay
            split --sample writing/reshape/filters/sample
            split --scrub writing/reshape/scrub
            split --shards shards
            split --skip-command inputs/skipped split
            split --slots writing/reshape/filters/slots
            split --stop-before inputs/stopBefore
            split --threads writing/threads/threads
            split --to writing/target/target
            split --type writing/reshape/filters/types split
            split --until inputs/until
            split -f writing/outputs/force
            split 0 input required
            split 1 folder
            targets --json json
            verify * input required
            verify --all all
            verify --json json
            verify --member inputs/member
            verify --replay inputs/replay
            verify --skip-command inputs/skipped split
            verify --stop-before inputs/stopBefore
            verify --threads threads/threads
            verify --until inputs/until
            """;

    private OptionTable() {}
}
