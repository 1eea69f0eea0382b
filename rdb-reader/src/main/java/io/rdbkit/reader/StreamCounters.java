package io.rdbkit.reader;

/**
 * What a stream has kept count of since Redis 7.0, and {@code XINFO STREAM} shows.
 *
 * @param firstId the ID of the first entry, as the server recorded it
 * @param maxDeletedId the highest ID that was ever deleted, or 0-0
 * @param entriesAdded how many entries were ever added, as an unsigned number
 */
public record StreamCounters(StreamId firstId, StreamId maxDeletedId, long entriesAdded) {}
