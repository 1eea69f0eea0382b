package io.rdbkit.live.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.rdbkit.live.ServerException;
import io.rdbkit.reader.buffer.SpillFile;
import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;

/** Reads RESP2 replies in bounded memory. A declared length is only a claim, so nothing is allocated for it. */
final class ReplyReader implements Closeable {
    /** A line must fit the buffer. */
    private static final int BUFFER_SIZE = 64 * 1024;

    private static final int MAX_DEPTH = 12;
    private static final int HEAP_FOR_EACH_ITEM = 56;

    /** The heap for one reply. Several connections may be reading at once. */
    private static final long MAX_HEAP =
            Math.min(256 << 20, Runtime.getRuntime().maxMemory() / 8);

    /** Among values, a string over the first size goes to disk once the reply has taken the second of the heap. */
    private static final int MIN_SPILLED_BYTES = 1024;

    private static final int MAX_UNSPILLED_HEAP = 1 << 20;

    /** Far above what any server holds in one key. */
    private static final long MAX_SPILLED_BYTES = 64L << 30;

    private final Peer peer;
    private final TimedSocket socket;
    private final Reply ok;
    private final SpillFile spill = new SpillFile();
    private final byte[] buffer = new byte[BUFFER_SIZE];
    private int position;
    private int limit;
    private long heapBytes;
    private boolean maySpill;
    private boolean hasSpilled;

    ReplyReader(Peer peer, TimedSocket socket) {
        this.peer = peer;
        this.socket = socket;
        ok = new Reply(peer, "OK".getBytes(UTF_8));
    }

    /** With {@code hasValues}, a string may be of any size, and is valid until the next reply with a large one. */
    Reply read(boolean hasValues) throws IOException {
        socket.restartClock();
        hasSpilled = false;
        heapBytes = 0;
        maySpill = hasValues;
        Reply reply = readItem(0);
        peer.hasAnswered = true;
        return reply;
    }

    private Reply readItem(int depth) throws IOException {
        take(HEAP_FOR_EACH_ITEM);
        int kind = peek();
        if ("+-:$*".indexOf(kind) < 0) {
            throw peer.nonsense("a reply", peer.quote(new String(buffer, position, limit - position, UTF_8)));
        }
        int end = findLineEnd();
        int start = position + 1;
        position = end + 2;
        if (kind == '+' && end - start == 2 && buffer[start] == 'O' && buffer[start + 1] == 'K') {
            return ok;
        }
        if (kind == '+' || kind == '-') {
            take(end - start);
            String text = new String(buffer, start, end - start, UTF_8);
            return new Reply(peer, kind == '+' ? text.getBytes(UTF_8) : new Reply.ErrorText(text));
        }
        long number = parseNumber(start, end, kind == ':' ? Long.MIN_VALUE : -1);
        if (kind == ':') {
            return new Reply(peer, number);
        }
        return new Reply(peer, number == -1 ? null : kind == '$' ? readBulk(number) : readArray(number, depth));
    }

    private long parseNumber(int start, int end, long lowest) throws ServerException {
        String text = new String(buffer, start, end - start, UTF_8);
        try {
            long number = Long.parseLong(text);
            if (number >= lowest) {
                return number;
            }
        } catch (NumberFormatException quotesTheText) {
            throw peer.nonsense("a number", peer.quote(text));
        }
        throw peer.nonsense("a length", text);
    }

    private Reply[] readArray(long count, int depth) throws IOException {
        if (depth == MAX_DEPTH) {
            throw peer.nonsense("at most " + MAX_DEPTH + " arrays within each other", "more");
        }
        List<Reply> items = new ArrayList<>();
        while (items.size() < count) {
            items.add(readItem(depth + 1));
        }
        return items.toArray(new Reply[0]);
    }

    private Object readBulk(long length) throws IOException {
        Object content;
        if (maySpill && length > MIN_SPILLED_BYTES && length > MAX_UNSPILLED_HEAP - heapBytes) {
            if (!hasSpilled) {
                hasSpilled = true;
                spill.close();
            }
            if (length > MAX_SPILLED_BYTES - spill.size()) {
                throw peer.nonsense(
                        "a value under " + (MAX_SPILLED_BYTES >> 30) + " GiB", "one of " + length + " bytes");
            }
            content = new SpilledBulk(spill, spill.size(), length);
            copy(length, spill);
        } else {
            take(length);
            ByteArrayOutputStream bytes = new ByteArrayOutputStream((int) Math.min(length, BUFFER_SIZE));
            copy(length, bytes);
            content = bytes.toByteArray();
        }
        if (findLineEnd() != position) {
            throw peer.nonsense("a string of " + length + " bytes", "a longer one");
        }
        position += 2;
        return content;
    }

    private void take(long byteCount) throws ServerException {
        if (byteCount > MAX_HEAP - heapBytes) {
            throw peer.failure("sends a reply that needs more than " + (MAX_HEAP >> 20) + " MiB of heap."
                    + " If it is a sound server, give Java more memory, as in JAVA_OPTS=-Xmx2g.");
        }
        heapBytes += byteCount;
    }

    /** The next byte, which stays unread. */
    int peek() throws IOException {
        if (position == limit) {
            fill();
        }
        return buffer[position] & 0xFF;
    }

    /** Reads a line that is no reply of the usual kinds. */
    String readLine() throws IOException {
        int end = findLineEnd();
        String line = new String(buffer, position, end - position, UTF_8);
        position = end + 2;
        return line;
    }

    /** Reads at least one byte. */
    int readSome(byte[] target, int offset, int length) throws IOException {
        if (position == limit) {
            return socket.input.read(target, offset, length);
        }
        int count = Math.min(length, limit - position);
        System.arraycopy(buffer, position, target, offset, count);
        position += count;
        return count;
    }

    private void copy(long length, OutputStream out) throws IOException {
        for (long left = length; left > 0; ) {
            if (position == limit) {
                fill();
            }
            int count = (int) Math.min(left, limit - position);
            out.write(buffer, position, count);
            position += count;
            left -= count;
        }
    }

    /** Reads until the buffer has a whole line, and returns where its CR LF is. */
    private int findLineEnd() throws IOException {
        for (int length = 0; ; length++) {
            while (position + length + 1 >= limit) {
                fill();
            }
            if (buffer[position + length] == '\r' && buffer[position + length + 1] == '\n') {
                return position + length;
            }
        }
    }

    private void fill() throws IOException {
        System.arraycopy(buffer, position, buffer, 0, limit - position);
        limit -= position;
        position = 0;
        if (limit == buffer.length) {
            throw peer.nonsense("a line under " + buffer.length + " bytes", "a longer one");
        }
        limit += socket.input.read(buffer, limit, buffer.length - limit);
    }

    @Override
    public void close() throws IOException {
        spill.close();
    }
}
