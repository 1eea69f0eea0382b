package io.rdbkit.inspector.survey.info;

import io.rdbkit.converter.report.RemarkKind;

/** The remarks that a survey can make. */
enum InfoNote implements RemarkKind {
    TYPE_NEWER_THAN_HEADER(true, "Keys of a type too new for the header: #, the first at offset @."),
    RECORD_NEWER_THAN_HEADER(true, "Records of a kind too new for the header: #, the first at offset @."),
    HEADER_UNLIKE_SERVER(
            true, "The header is not the one that the named server writes: the file was converted or edited."),
    WRONG_SIZE_HINT(
            true, "Databases that do not have the number of keys that they announce: #, the first at offset @."),
    EMPTY_COLLECTIONS(true, "Empty collections, which crash some old servers: #, the first at offset @."),
    TRAILING_BYTES(true, "Bytes after the snapshot that are neither commands nor padding: #, from offset @."),
    LATER_COMMANDS(true, "Commands after the snapshot: #. Their writes are not in these counts."),
    BROKEN_COMMAND(true, "The last command breaks off, as after a crash."),
    BASE_FILE_ONLY(
            true,
            "This is the base of a multi-part append-only file, and lacks every later write. Name its folder instead."),
    MOSTLY_EXPIRED(true, "Most keys have expired (#), and a server drops them as it loads."),
    BAD_CREATION_TIME(true, "The time of writing is in the future, or is no time."),
    WIDE_BACK_LENGTH(
            true,
            "Listpacks with a back length that servers from Redis 8.8 and Valkey 9.1 on misread: #, the first in the key at offset @."),
    NARROW_BACK_LENGTH(
            true,
            "Listpacks with a back length that servers before Redis 8.8 and Valkey 9.1 misread: #, the first in the key at offset @."),
    WRONG_STREAM_LENGTHS(true, "Streams whose stated length is not their number of entries: #, the first at offset @."),
    WRONG_STREAM_COUNTERS(
            true,
            "Streams with fewer entries ever added than they have or a group has read: #, the first at offset @."),
    UNSORTED_TEMPLATES(true, "Hash templates whose fields are out of order: #, the first at offset @."),
    UNPORTABLE_SCRIPTS(false, "Cached scripts that are not Lua 5.1: #, the first at offset @."),
    DEAD_STREAM_NODES(false, "Stream nodes with only deleted entries: #, the first in the key at offset @."),
    DELETED_STREAM_ENTRIES(
            false, "Deleted stream entries that can still be read in the file: #, the first in the key at offset @."),
    OUTDATED_ENCODING(
            false, "Keys in an encoding that servers with this header no longer write: #, the first at offset @."),
    EXPIRY_IN_SECONDS(
            false, "Expiries in seconds, which servers with this header no longer write: #, the first at offset @."),
    DATABASES_OUT_OF_ORDER(false, "Databases that come again or out of order: #, the first at offset @."),
    KEYS_BEFORE_DATABASE(false, "Keys before any database is selected: #."),
    UNKNOWN_AUX(false, "Aux fields that no stock server writes: #, the first at offset @."),
    REPEATED_AUX(false, "Aux fields that come more than once: #, the first at offset @."),
    PADDING(false, "Bytes of padding after the snapshot: #, from offset @."),
    END_MARK(false, "The end mark of a diskless transfer follows the snapshot, at offset @."),
    CHECKSUM_DISABLED(false, "The checksum was turned off, so a changed byte can go unnoticed.");

    private final boolean isWarning;
    private final String message;

    InfoNote(boolean isWarning, String message) {
        this.isWarning = isWarning;
        this.message = message;
    }

    @Override
    public boolean isWarning() {
        return isWarning;
    }

    @Override
    public String template() {
        return message;
    }
}
