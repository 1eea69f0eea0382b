package io.rdbkit.live.load;

import static java.util.Objects.requireNonNull;

import io.rdbkit.converter.report.Tally;
import io.rdbkit.inspector.text.resp.RespOutput;
import io.rdbkit.live.wire.Link;
import io.rdbkit.live.wire.Reply;
import io.rdbkit.reader.buffer.BulkOutputStream;
import io.rdbkit.reader.buffer.OutputBuffer;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Queue;

/**
 * The commands on their way to one master, and the attempts that their replies belong to. One thread both writes and
 * reads: a server never waits for its replies to be read, and only a window of them is let pile up.
 */
final class NodePipeline implements Closeable {
    /** Enough to keep a server busy across a slow network, and few enough to list if the connection is lost. */
    private static final int WINDOW = 4096;

    private static final int BUFFER_SIZE = 64 * 1024;
    private static final long STILL_WRITING = Long.MAX_VALUE;

    final RespOutput out;
    private final Link link;
    private final OutputBuffer buffer;
    private final Queue<Attempt> waiting = new ArrayDeque<>();
    private final Queue<Attempt> answered;

    /** How many commands may have reached the server, at least in part, and how many replies have come. */
    private long sentCount;

    private long replyCount;
    private int database;
    private boolean isBroken;

    /** An attempt whose step has all its replies is added to {@code answered}. */
    NodePipeline(Link link, Queue<Attempt> answered) {
        this.link = link;
        this.answered = answered;
        buffer = new OutputBuffer(
                new BulkOutputStream() {
                    @Override
                    public void write(byte[] bytes, int offset, int length) throws IOException {
                        send(bytes, offset, length);
                    }
                },
                BUFFER_SIZE);
        out = new RespOutput(buffer, new Tally());
    }

    /** Starts a step, whose commands then go to {@link #out}. */
    void begin(Attempt attempt) throws IOException {
        if (attempt.database != database) {
            // Not in the pipeline: if it failed there, the commands after it would write to the wrong database.
            drain();
            link.select(attempt.database);
            database = attempt.database;
        }
        attempt.reply = null;
        attempt.lastCommand = STILL_WRITING;
        waiting.add(attempt);
    }

    /** Ends a step, which must have had a command. */
    void end(Attempt attempt) {
        attempt.lastCommand = out.commandCount();
    }

    private void send(byte[] bytes, int offset, int length) throws IOException {
        sentCount = out.commandCount();
        try {
            link.output().write(bytes, offset, length);
        } catch (IOException e) {
            throw breakOff(e);
        }
        if (sentCount - replyCount > WINDOW) {
            receive(sentCount - WINDOW / 2);
        }
    }

    /** A server that hangs up may have answered more than has been read, and may have said why. */
    private IOException breakOff(IOException failure) {
        try {
            receive(sentCount);
        } catch (IOException e) {
            // This is the same failure again.
        }
        isBroken = true;
        Reply last = waiting.isEmpty() ? null : waiting.element().reply;
        return last != null && last.isError() ? last.refusal("a command, and hung up") : failure;
    }

    /** Sends all that is buffered, and reads every reply. */
    void drain() throws IOException {
        if (!isBroken) {
            buffer.flush();
            receive(out.commandCount());
        }
    }

    private void receive(long count) throws IOException {
        try {
            while (replyCount < count) {
                Attempt attempt = requireNonNull(waiting.peek());
                attempt.hear(link.read());
                if (++replyCount == attempt.lastCommand) {
                    answered.add(waiting.remove());
                }
            }
        } catch (IOException e) {
            isBroken = true;
            throw e;
        }
    }

    /** Reads the replies that can still be had, after a failure that may have come in the middle of a command. */
    void finishEarly() throws IOException {
        if (waiting.stream().anyMatch(attempt -> attempt.lastCommand == STILL_WRITING) && !isBroken) {
            buffer.flush();
            receive(out.commandCount() - 1);
            isBroken = true;
        }
        drain();
    }

    /** The attempts that still lack a reply. */
    Collection<Attempt> unanswered() {
        return waiting;
    }

    /** Whether the whole step may have reached the server. */
    boolean mayHaveSent(Attempt attempt) {
        return attempt.lastCommand <= sentCount;
    }

    @Override
    public void close() throws IOException {
        link.close();
    }
}
