package io.rdbkit.live.read;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.rdbkit.live.topology.NodeFacts;
import io.rdbkit.live.wire.Link;
import io.rdbkit.reader.Dialect;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.Source;
import io.rdbkit.reader.buffer.BulkInputStream;
import io.rdbkit.reader.decode.RecordDecoder;
import java.io.IOException;
import java.io.OutputStream;
import java.time.Duration;
import java.util.Arrays;

/**
 * Gets a server's snapshot as a replica does. After {@code SYNC} the server sends a line feed each second while it
 * saves, and then the snapshot in one of two frames:
 *
 * <pre>
 * $LENGTH CR LF   the snapshot, from the server's disk
 * $EOF:MARK CR LF the snapshot, straight from memory, and then the same 40 bytes of MARK
 * </pre>
 */
final class Replication {
    private static final int MARK_SIZE = 40;

    /** A server may take this many time-outs to save, provided that it goes on sending its line feeds. */
    private static final int TIMEOUTS_FOR_SAVING = 120;

    private Replication() {}

    /** Copies the snapshot to {@code out}, or returns false if the server does not allow that. */
    static boolean copySnapshot(Link link, NodeFacts facts, Duration timeout, OutputStream out) throws IOException {
        // Each only helps, and an older server refuses it. The first spares the server's disk, and the second its
        // memory.
        link.call("REPLCONF", "capa", "eof");
        link.call("REPLCONF", "rdb-only", 1);
        if (facts.dialect() == Dialect.VALKEY && facts.release().isPresent()) {
            // Valkey 9 takes a replica that names no version for an old one, and will not send it its newer types.
            link.call("REPLCONF", "version", facts.release().get());
        }
        link.send("SYNC");
        awaitSnapshot(link, timeout.multipliedBy(TIMEOUTS_FOR_SAVING));
        if (link.peek() != '$') {
            return isAllowed(link);
        }
        String frame = link.readLine();
        Transfer transfer;
        if (frame.matches("\\$EOF:\\p{Graph}{40}")) {
            transfer = new MarkedTransfer(link, out, frame.substring(5).getBytes(US_ASCII));
        } else if (frame.matches("\\$\\d{1,18}")) {
            transfer = new CountedTransfer(link, out, Long.parseLong(frame.substring(1)));
        } else {
            throw link.peer().nonsense("a snapshot's length", link.peer().quote(frame));
        }
        check(transfer, link);
        return true;
    }

    private static boolean isAllowed(Link link) throws IOException {
        if (link.read().isError()) {
            return false;
        }
        throw link.peer().nonsense("a snapshot or an error after SYNC", "another reply");
    }

    private static void awaitSnapshot(Link link, Duration limit) throws IOException {
        long start = System.nanoTime();
        byte[] lineFeed = new byte[1];
        while (link.peek() == '\n') {
            link.readSome(lineFeed, 0, 1);
            if (System.nanoTime() - start > limit.toNanos()) {
                throw link.peer()
                        .failure("did not start its snapshot within " + limit.toSeconds()
                                + " s. A longer ?timeout=SECONDS in its URL waits longer.");
            }
        }
    }

    /** Decodes the snapshot as it arrives, so that garbage ends the transfer instead of filling the disk. */
    private static void check(Transfer transfer, Link link) throws IOException {
        try (RecordDecoder file = RecordDecoder.open(Source.of(transfer, "its snapshot"))) {
            while (file.next()) {
                file.skipRest();
            }
        } catch (RdbException e) {
            throw link.peer().failure("sent what cannot be read: " + e.getMessage() + ".");
        }
    }

    /** The snapshot without its frame. What is read is also copied. */
    private abstract static class Transfer extends BulkInputStream {
        private final OutputStream copy;

        Transfer(OutputStream copy) {
            this.copy = copy;
        }

        abstract int receive(byte[] target, int offset, int length) throws IOException;

        @Override
        public final int read(byte[] target, int offset, int length) throws IOException {
            int count = length == 0 ? 0 : receive(target, offset, length);
            copy.write(target, offset, Math.max(count, 0));
            return count;
        }
    }

    private static final class CountedTransfer extends Transfer {
        private final Link link;
        private long left;

        CountedTransfer(Link link, OutputStream copy, long length) {
            super(copy);
            this.link = link;
            left = length;
        }

        @Override
        int receive(byte[] target, int offset, int length) throws IOException {
            if (left == 0) {
                return -1;
            }
            int count = link.readSome(target, offset, (int) Math.min(length, left));
            left -= count;
            return count;
        }
    }

    /** Holds back the last 40 bytes, until they turn out to be the mark or more come. Nothing follows the mark. */
    private static final class MarkedTransfer extends Transfer {
        private final Link link;
        private final byte[] mark;
        private final byte[] buffer = new byte[64 * 1024];
        private int position;
        private int limit;

        MarkedTransfer(Link link, OutputStream copy, byte[] mark) {
            super(copy);
            this.link = link;
            this.mark = mark;
        }

        @Override
        int receive(byte[] target, int offset, int length) throws IOException {
            while (limit - position <= MARK_SIZE) {
                if (Arrays.equals(buffer, position, limit, mark, 0, MARK_SIZE)) {
                    return -1;
                }
                System.arraycopy(buffer, position, buffer, 0, limit - position);
                limit -= position;
                position = 0;
                limit += link.readSome(buffer, limit, buffer.length - limit);
            }
            int count = Math.min(length, limit - position - MARK_SIZE);
            System.arraycopy(buffer, position, target, offset, count);
            position += count;
            return count;
        }
    }
}
