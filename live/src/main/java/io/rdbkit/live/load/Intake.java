package io.rdbkit.live.load;

import io.rdbkit.converter.Target;
import io.rdbkit.converter.target.Abilities;
import io.rdbkit.converter.target.Feature;
import io.rdbkit.inspector.text.resp.RespOutput;
import io.rdbkit.live.ServerException;
import io.rdbkit.live.topology.Topology;
import io.rdbkit.live.wire.Endpoint;
import io.rdbkit.live.wire.Link;
import io.rdbkit.live.wire.Reply;
import io.rdbkit.reader.UsageException;
import java.io.IOException;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/**
 * What all the masters take: which release's values, by which commands, and of what size. A command is tried with
 * arguments that no server accepts, since its access rules are checked first and nothing is then written.
 */
final class Intake {
    /** The last format that both Redis and Valkey load, and the first release with it. */
    private static final Target SHARED = Target.parse("redis-7.2");

    /** The lowest that a server's limits on a command can be set to. */
    private static final long LOWEST_LIMIT = 1 << 20;

    /** A server does nothing else while it restores a value, so a larger one goes in pieces. */
    private static final long MAX_RESTORED_AT_ONCE = 16 << 20;

    /** Room in a command for all but its key and value. */
    private static final int COMMAND_OVERHEAD = 64 * 1024;

    private static final String TRIAL_KEY = "rdbkit-trial";

    final Abilities abilities;
    boolean mayRestore = true;
    boolean maySet = true;
    boolean mayLoadFunctions;

    /** Whether the user's access rules cover only some keys. */
    boolean isLimitedToSomeKeys;

    private long maxBulk = Long.MAX_VALUE;
    private long maxQuery = Long.MAX_VALUE;
    private boolean areLimitsKnown = true;

    Intake(Topology topology, Optional<Target> chosen) throws IOException {
        abilities = new Abilities(targetOf(topology, chosen));
        mayLoadFunctions = abilities.has(Feature.FUNCTIONS);
        for (Endpoint master : topology.masters()) {
            try (Link link = topology.dialer().connect(master)) {
                mayRestore &= isAllowed(link.call("RESTORE", TRIAL_KEY, 0, ""), "payload", "is busy");
                maySet &= isAllowed(link.call("SET", TRIAL_KEY, "", "PX", 0), "invalid expire");
                mayLoadFunctions = mayLoadFunctions && isAllowed(link.call("FUNCTION", "LOAD", ""), "metadata");
                maxBulk = Math.min(maxBulk, setting(link, "proto-max-bulk-len"));
                maxQuery = Math.min(maxQuery, setting(link, "client-query-buffer-limit"));
            }
        }
    }

    private static Target targetOf(Topology topology, Optional<Target> chosen) throws ServerException {
        List<Target> releases = topology.masters().stream()
                .flatMap(master -> topology.factsOf(master).target().stream())
                .sorted(Comparator.comparingInt(Target::rdbVersion).thenComparingInt(Target.all()::indexOf))
                .toList();
        if (releases.isEmpty() && chosen.isEmpty()) {
            throw new ServerException(
                    topology.dialer().url()
                            + " does not say which release it is, by INFO or by HELLO. Name it with --to, as in --to redis-7.0.");
        }
        Target target = chosen.orElseGet(() -> releases.get(0));
        for (Target release : releases) {
            boolean isOneFamily = release.dialect() == target.dialect();
            if (target.rdbVersion()
                    > (isOneFamily ? release.rdbVersion() : Math.min(release.rdbVersion(), SHARED.rdbVersion()))) {
                if (chosen.isEmpty()) {
                    return SHARED;
                }
                throw new UsageException(topology.dialer().url() + " is " + release + ", which cannot load values for "
                        + target + ". Leave out --to.");
            }
        }
        return target;
    }

    /** Whether the reply objects only to the arguments or the key. Throws if the server takes no writes at all. */
    private boolean isAllowed(Reply reply, String... objections) throws ServerException {
        if (reply.isError("READONLY", "OOM", "MISCONF", "NOREPLICAS", "LOADING", "MASTERDOWN", "BUSY", "NOAUTH")) {
            throw reply.refusal("writes");
        }
        if (!reply.isError()) {
            throw reply.unexpected("an error for a wrong command");
        }
        isLimitedToSomeKeys |= reply.deniesKey();
        return reply.deniesKey()
                || reply.isError("MOVED", "ASK", "CLUSTERDOWN", "BUSYKEY")
                || List.of(objections).stream().anyMatch(reply.errorText()::contains);
    }

    private long setting(Link link, String name) throws IOException {
        Reply reply = link.call("CONFIG", "GET", name);
        areLimitsKnown &= !reply.isError();
        return reply.isError() || reply.items().size() < 2
                ? RespOutput.DEFAULT_MAX_BULK
                : reply.item(1).number();
    }

    Target target() {
        return abilities.target();
    }

    /** The longest string that commands can build. */
    long maxStringLength() {
        return maxBulk;
    }

    /** The longest argument of any command. The query buffer holds its line end too. */
    long maxArgumentLength() {
        return Math.min(maxBulk, maxQuery - 2);
    }

    /** The largest record that one command can carry. */
    long maxRecordSize() {
        return Math.min(maxBulk, maxQuery) - COMMAND_OVERHEAD;
    }

    /** The size above which a record had better go in pieces. Where the limits are secret, the lowest are assumed. */
    long largeRecordSize() {
        return Math.min(maxRecordSize(), areLimitsKnown ? MAX_RESTORED_AT_ONCE : LOWEST_LIMIT - COMMAND_OVERHEAD);
    }
}
