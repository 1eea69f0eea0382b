package io.rdbkit.replay.keyspace;

import io.rdbkit.replay.value.Slice;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/** All that a server holds: its databases and its function libraries. */
public final class Dataset {
    private record Opened(Database database, Slice key) {}

    private final ValueLoader loader;
    private final List<Opened> opened = new ArrayList<>();
    private final SortedMap<Integer, Database> databases = new TreeMap<>();
    private final Map<String, Slice> libraries = new LinkedHashMap<>();
    private final SlotImports slotImports = new SlotImports();

    public Dataset(ValueLoader loader) {
        this.loader = loader;
    }

    public ValueLoader loader() {
        return loader;
    }

    public Database database(int number) {
        Database database = databases.get(number);
        if (database == null) {
            database = new Database(this);
            databases.put(number, database);
        }
        return database;
    }

    void noteOpened(Database database, Slice key) {
        opened.add(new Opened(database, key));
    }

    /** Call it after each command, while its arguments are still valid. */
    public void packOpenedValues() {
        while (!opened.isEmpty()) {
            Opened value = opened.remove(opened.size() - 1);
            value.database.packAgain(value.key);
        }
    }

    /** By number. Removing one flushes it, with its untouched keys. */
    public SortedMap<Integer, Database> databases() {
        return databases;
    }

    public SlotImports slotImports() {
        return slotImports;
    }

    /** Each library's code, by its name. */
    public Map<String, Slice> libraries() {
        return libraries;
    }
}
