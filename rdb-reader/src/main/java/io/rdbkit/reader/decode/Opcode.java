package io.rdbkit.reader.decode;

/** The first bytes of records that are not keys, and of the prefixes that belong to the next key. */
public final class Opcode {
    public static final int END = 255;
    public static final int SELECT_DATABASE = 254;
    public static final int EXPIRY_SECONDS = 253;
    public static final int EXPIRY_MILLIS = 252;
    public static final int RESIZE_HINT = 251;
    public static final int AUX = 250;
    public static final int FREQUENCY = 249;
    public static final int IDLE = 248;
    public static final int MODULE_AUX = 247;
    public static final int PRERELEASE_FUNCTION = 246;
    public static final int FUNCTION = 245;
    public static final int SLOT_INFO = 244;
    public static final int KEY_METADATA = 243;
    public static final int VALKEY_SLOT_IMPORT = 243;
    public static final int HASH_TEMPLATE = 242;
    public static final int DRAGONFLY_KEY_FLAGS = 220;
    public static final int ENTERPRISE_SLOT = 121;
    public static final int ENTERPRISE_LRU = 107;

    private Opcode() {}
}
