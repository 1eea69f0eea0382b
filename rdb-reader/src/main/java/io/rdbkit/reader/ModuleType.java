package io.rdbkit.reader;

/**
 * A module's data type, as its 64-bit ID: nine characters of six bits, then ten bits of version.
 *
 * @param id the ID as it is stored
 */
public record ModuleType(long id) {
    private static final String ALPHABET = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_";
    private static final int NAME_LENGTH = 9;

    /**
     * The type with the given name and version.
     *
     * @throws UsageException if no ID stands for them
     */
    public static ModuleType of(String name, int version) {
        long id = 0;
        for (int i = 0; i < name.length(); i++) {
            id = (id << 6) | (ALPHABET.indexOf(name.charAt(i)) & 63);
        }
        ModuleType type = new ModuleType((id << 10) | version);
        if (!type.name().equals(name) || type.version() != version) {
            throw new UsageException(
                    "a module type has a name of nine characters from A-Z, a-z, 0-9, - and _, and a version from 0 to 1023");
        }
        return type;
    }

    /** The type's name, such as {@code ReJSON-RL}. */
    public String name() {
        char[] name = new char[NAME_LENGTH];
        for (int i = 0; i < NAME_LENGTH; i++) {
            name[i] = ALPHABET.charAt((int) (id >>> (58 - 6 * i)) & 63);
        }
        return new String(name);
    }

    /** The version of the module's own encoding. */
    public int version() {
        return (int) id & 1023;
    }

    @Override
    public String toString() {
        return name() + " version " + version();
    }
}
