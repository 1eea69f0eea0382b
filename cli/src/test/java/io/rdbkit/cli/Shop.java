package io.rdbkit.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.rdbkit.fixtures.Logs;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The made-up shop whose data the manual shows, as JSON lines and as a log. It is the same in every run. */
final class Shop {
    /** Monday, 3 November 2025, at 09:00 UTC. */
    static final long MONDAY = 1_762_160_400;

    static final long DAY = 86_400;
    static final long YEAR_2037_MILLIS = 2_114_380_800_000L;

    private static final List<String> NAMES = List.of("Lin", "Ada", "Bob", "Eve", "Ivo", "Mia", "Raj");

    /** {"user":"ada@example.com"}, in gzip and then in Base64. */
    private static final String WRAPPED = "H4sIAAAAAAAAA6tWKi1OLVKyUkpMSXRIrUjMLchJ1UvOz1WqBQCbytgzGgAAAA==";

    private final StringBuilder lines = new StringBuilder();

    /** About 1,000 keys for each step of the scale. */
    Shop(String release, long savedAt, int scale, int sessionCount, long sessionsExpireAtMillis) {
        Random random = new Random(1);
        line("{'type':'header','format':'rdbkit-jsonl','version':1,'aux':{'redis-ver':'%s','ctime':'%d'}}"
                .formatted(release, savedAt));
        for (int i = 1; i <= 500 * scale; i++) {
            String name = NAMES.get(i % NAMES.size());
            String email = i == 1 ? "ada@example.com" : "customer" + i + "@example.org";
            key("user:" + i, "hash", "{'name':'%s','email':'%s','credit':'%d'}".formatted(name, email, 10 * (i % 9)));
        }
        for (int i = 1; i <= 100 * scale; i++) {
            key("cart:" + i, "list", join("[", 1 + i % 4, item -> "'sku-" + random.nextInt(600) + "'", "]"));
            key("cache:page:" + i, "string", join("'", 150, word -> Integer.toString(random.nextInt(5000), 36), "'"));
        }
        for (int i = 1; i <= 8 * scale; i++) {
            key("stock:" + i, "hash", join("{", 600, item -> "'sku-" + item + "':" + random.nextInt(90), "}"));
        }
        for (int i = 1; i <= sessionCount; i++) {
            String value = i == 7 ? WRAPPED : "user=" + i + "; token=" + Long.toHexString(random.nextLong());
            line("{'key':'session:%d','type':'string','expires_at_ms':%d,'value':'%s'}"
                    .formatted(i, sessionsExpireAtMillis, value));
        }
        key("bestsellers", "zset", join("[", 100, item -> "['sku-" + item + "'," + item * item + "]", "]"));
        key("orders", "stream", """
                {'entries':[{'id':'1762160000000-0','fields':[['to','ada@example.com'],['total','42']]}],'entries_added':1,
                 'groups':[{'name':'mailer','last_id':'0-0','consumers':[{'name':'worker-1','seen_at_ms':1,'active_at_ms':1}]}]}""");
    }

    /** The shop of most examples: 1,000 keys. */
    static Shop of(String release, long savedAt) {
        return new Shop(release, savedAt, 1, 290, YEAR_2037_MILLIS);
    }

    /** Adds a key, or with {@code --on-duplicate last} replaces one. Single quotes stand for double ones. */
    Shop key(String name, String type, String value) {
        line("{'key':'%s','type':'%s','value':%s}".formatted(name, type, value));
        return this;
    }

    byte[] jsonLines() {
        return lines.toString().getBytes(UTF_8);
    }

    /** Twenty minutes of writes, with these commands at 09:15. */
    static String log(String... atQuarterPast) {
        StringBuilder log = new StringBuilder();
        for (int minute = 1; minute <= 20; minute++) {
            log.append(Logs.of("#TS:" + (MONDAY + 60L * minute)));
            log.append(minute == 1 ? Logs.of("SELECT 0") : "").append(minute == 15 ? Logs.of(atQuarterPast) : "");
            log.append(Logs.of(
                    "HSET user:" + minute + " credit " + 5 * minute,
                    "RPUSH cart:" + (100 + minute) + " sku-" + minute,
                    "INCR visits"));
        }
        return log.toString();
    }

    private void line(String json) {
        lines.append(json.replace('\'', '"').replace("\n", "")).append('\n');
    }

    private static String join(String open, int count, IntFunction<String> item, String close) {
        return IntStream.range(0, count).mapToObj(item).collect(Collectors.joining(",", open, close));
    }
}
