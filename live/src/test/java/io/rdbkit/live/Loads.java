package io.rdbkit.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.rdbkit.converter.ConvertOptions;
import io.rdbkit.converter.LossKind;
import io.rdbkit.converter.Remark;
import io.rdbkit.fixtures.Dumps;
import io.rdbkit.fixtures.RdbBuilder;
import io.rdbkit.fixtures.RedisServer;
import io.rdbkit.fixtures.Servers;
import io.rdbkit.inspector.DiffOptions;
import io.rdbkit.inspector.Differ;
import io.rdbkit.inspector.Difference;
import io.rdbkit.reader.Source;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;

/** What the tests of this module share. */
final class Loads {
    static final LoadOptions CHECKED = LoadOptions.defaults().withCheck(true);
    static final long YEAR_2100 = 4102444800000L;

    private Loads() {}

    /** A server that starts a replica's snapshot at once, and soon notices that it is done. */
    static RedisServer start(String name, String... config) {
        Stream<String> noDelay =
                Servers.isAtLeast(name, 6, 2) ? Stream.of("repl-diskless-sync-delay 0", "hz 200") : Stream.of("hz 200");
        return RedisServer.start(name, Stream.concat(noDelay, Stream.of(config)).toArray(String[]::new));
    }

    static Source dump(String name) {
        return Source.of(Dumps.named(name).path());
    }

    static Source source(RdbBuilder file) {
        return source(file.end());
    }

    static Source source(byte[] bytes) {
        return Source.of(() -> new ByteArrayInputStream(bytes), "test.rdb");
    }

    /** Lists named PREFIX0, PREFIX1 and so on, of three elements each. A list shows if it was written twice. */
    static RdbBuilder lists(String prefix, int count) {
        RdbBuilder file = RdbBuilder.redis(9);
        for (int i = 0; i < count; i++) {
            file.key(1, prefix + i).len(3).str("a", "b", "c" + i);
        }
        return file;
    }

    static LoadOptions allowing(LoadOptions options, LossKind... kinds) {
        return options.withConversion(ConvertOptions.defaults().withAllowedLosses(List.of(kinds)));
    }

    static LoadReport load(Source input, String url, LoadOptions options) throws IOException {
        return Loader.load(input, Server.at(url), options);
    }

    static LoadStoppedException stopped(Source input, String url, LoadOptions options) {
        LoadStoppedException stop = catchThrowableOfType(LoadStoppedException.class, () -> load(input, url, options));
        assertThat(stop).as("the load's stop").isNotNull();
        return stop;
    }

    /** Runs an action in the load's own thread once it has been through so many keys, and never stops it. */
    static BooleanSupplier after(int keyCount, Runnable action) {
        int[] asked = {0};
        return () -> {
            if (asked[0]++ == keyCount + 1) {
                action.run();
            }
            return false;
        };
    }

    /** The URL for a new user with these access rules. */
    static String asUser(RedisServer server, String user, String rules) {
        server.call(
                "ACL",
                Stream.concat(Stream.of("SETUSER", user, "reset", "on", ">secret"), Stream.of(rules.split(" ")))
                        .toArray());
        return server.url(user + ":secret@");
    }

    static List<String> ids(List<Remark> remarks) {
        return remarks.stream().map(Remark::id).toList();
    }

    /** Each as its kind, name and changed parts. */
    static List<String> differences(Source before, ServerSnapshot after) throws IOException {
        List<Difference> found = new ArrayList<>();
        Differ.diff(before, after.source(), DiffOptions.defaults().withTime(after.time()), found::add);
        return found.stream().map(Loads::describe).toList();
    }

    static String describe(Difference difference) {
        return difference.kind() + " " + difference.name() + " "
                + difference.changes().stream()
                        .map(change -> change.part() + " " + change.before() + " " + change.after())
                        .toList();
    }
}
