package io.rdbkit.inspector;

import io.rdbkit.inspector.survey.model.ConfigFile;
import io.rdbkit.inspector.survey.model.Directive;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.UsageException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * The settings of a server that change what its data takes, such as {@code hash-max-listpack-entries}. Immutable: each
 * {@code with} method returns a changed copy.
 */
public final class ServerSettings {
    private final Map<String, String> values;

    private ServerSettings(Map<String, String> values) {
        this.values = Collections.unmodifiableMap(values);
    }

    /** The settings of a server that has no configuration file. */
    public static ServerSettings defaults() {
        return new ServerSettings(Map.of());
    }

    /**
     * Changes one setting. The {@code ziplist} and {@code listpack} spellings of a name mean the same on every server.
     *
     * @throws UsageException if the setting is not one that an estimate uses, or the value does not suit it
     */
    public ServerSettings with(String name, String value) {
        Directive setting = Directive.named(name.strip())
                .orElseThrow(() -> new UsageException("no estimate uses a setting '" + Bytes.of(name)
                        + "'. Choose from "
                        + Arrays.stream(Directive.values())
                                .map(Directive::label)
                                .collect(Collectors.joining(", ")) + "."));
        Map<String, String> changed = new TreeMap<>(values);
        changed.put(setting.label(), setting.normalize(value.strip()));
        return new ServerSettings(changed);
    }

    /**
     * Takes the settings of a {@code redis.conf} and of the files that it includes, and passes over its other lines.
     *
     * @throws UsageException if a value does not suit its setting; the message names the line
     */
    public ServerSettings withFile(Path config) throws IOException {
        Map<String, String> changed = new TreeMap<>(values);
        ConfigFile.read(config, changed);
        return new ServerSettings(changed);
    }

    /** The settings that were given, sorted by their present names, with sizes in bytes. */
    public Map<String, String> values() {
        return values;
    }
}
