package io.rdbkit.inspector;

import io.rdbkit.converter.Remark;
import io.rdbkit.converter.Target;
import io.rdbkit.inspector.survey.info.InfoJson;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.Dialect;
import io.rdbkit.reader.Ending;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;

/**
 * What a snapshot is: its format, origin and keys, which servers load it, and what is unusual about it.
 * {@link Describer} makes one.
 *
 * <p>Whoever wrote the file chose its aux fields, so they are claims, and bytes. Do not implement this interface.
 */
public interface SnapshotInfo {
    /** A file as it is stored, with any compression on it. */
    interface StoredFile {
        /** The source's name, or the path of one part of an append-only folder. */
        String name();

        /** How many bytes were hashed. */
        long byteCount();

        /** The SHA-256 in lower-case hexadecimal. */
        String sha256();
    }

    /** One of the named facts that a server writes about a snapshot. */
    interface AuxField {
        /** The name, cut to 256 bytes. */
        Bytes name();

        /** The value, cut to 256 bytes. */
        Bytes value();

        /** The length of the whole value. */
        long valueLength();
    }

    /** The data of one module type. */
    interface ModuleData {
        /** The name that a conversion takes in order to drop it. */
        String name();

        /** The version of the module's own encoding. Key metadata has none, and gives 0. */
        int version();

        /** The keys that have it as their value or as metadata. */
        long keyCount();

        /** Its records that belong to no key. */
        long auxCount();
    }

    /** Keys that had expired at some time. */
    interface ExpiredKeys {
        /** How many. */
        long keyCount();

        /** The first few in the file, each cut to 256 bytes. */
        List<Bytes> samples();
    }

    /** The one file that was read, or the manifest and the parts of an append-only folder. */
    List<StoredFile> files();

    /** The compression and archives round the snapshot, outermost first. */
    List<String> wrappers();

    /** The format version in the header, or 0 for a log with no snapshot. */
    int rdbVersion();

    /** The family of servers that wrote it. */
    Dialect dialect();

    /** The checksum, and what follows it. */
    Ending ending();

    /** The release number of the server that wrote it. Files before format 7 do not say. */
    Optional<Bytes> serverVersion();

    /** When the server began to write it. */
    Optional<Instant> createdAt();

    /** The ID of the replication history that the data belongs to. */
    Optional<Bytes> replicationId();

    /** How far into that history the data is. */
    OptionalLong replicationOffset();

    /** The first 100 aux fields, in the file's order, without those that KeyDB attaches to keys. */
    List<AuxField> auxFields();

    /** The keys that the filter accepts, with their encodings and sizes in the file. */
    Keyspace keyspace();

    /** Those that had expired when the snapshot was written, if it says when that was. */
    Optional<ExpiredKeys> expiredWhenWritten();

    /** Those that have expired by now, which a server would drop as it loads. */
    ExpiredKeys expiredNow();

    /** The first 100 module types, by name and version. */
    List<ModuleData> modules();

    /** The names of the first 100 function libraries. */
    List<Bytes> functionLibraries();

    /** The commands after the snapshot, if there are any. */
    Optional<LogInfo> log();

    /** One entry for each of {@link Target#all()}. */
    List<ServerFit> servers();

    /** What a stock server would not write, and what may surprise whoever loads the file. Warnings come first. */
    List<Remark> remarks();

    /** All of this as the JSON object that {@code rdbkit info --json} prints, on one line. */
    default String toJson() {
        return InfoJson.of(this);
    }
}
