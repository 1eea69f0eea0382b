package io.rdbkit.reader;

import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;

/** A consumer group of a stream. Do not implement this interface. */
public interface ConsumerGroup {
    /** The group's name. */
    Bytes name();

    /** The last entry that was delivered to the group. */
    StreamId lastId();

    /** The names of the group's consumers. */
    List<Bytes> consumers();

    /** The group's consumers with their times. */
    List<StreamConsumer> consumerDetails();

    /** How many entries the group has read, or -1 if the server did not know. Snapshots before Redis 7.0 do not say. */
    OptionalLong entriesRead();

    /** The pending entries that no consumer holds, in the order in which they will be claimed. */
    List<StreamId> released();

    /** The entries that were delivered and not acknowledged, in the file's order. */
    List<Pending> pending();

    /** An entry that was delivered and not acknowledged. */
    interface Pending {
        /** The entry's ID. */
        StreamId id();

        /** The consumer that holds the entry, or none if it was released. */
        Optional<Bytes> consumer();

        /** When the entry was last delivered, in milliseconds since 1970. */
        long deliveredAtMillis();

        /** How often the entry was delivered. */
        long deliveryCount();
    }
}
