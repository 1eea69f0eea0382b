package io.rdbkit.live.load;

import io.rdbkit.live.topology.Backoff;
import io.rdbkit.live.wire.Endpoint;
import io.rdbkit.live.wire.Reply;
import org.jspecify.annotations.Nullable;

/** One key on its way to the server. Its value is not kept: the staged snapshot has it at {@link #offset}. */
final class Attempt {
    /** A few commands that go out together. The next step follows only when all their replies have been read. */
    enum Step {
        /** The one command that writes the key. */
        WRITE,
        /** Asks whether the key exists, before a value is built in vain. */
        LOOK,
        /** Builds the value aside. */
        BUILD,
        /** Asks for its size, if it was built in pieces. */
        MEASURE,
        /** Gives it the key's name. */
        RENAME,
        /** Deletes it, because the key has turned out to exist, or has expired. */
        DISCARD
    }

    final long offset;
    final int database;
    final int slot;
    Step step = Step.WRITE;

    /** The key's name, if it is built aside. */
    byte @Nullable [] name;

    /** Whether something may be under the temporary name. */
    boolean hasBuilt;

    boolean needsMeasuring;
    long expectedSize;
    boolean mayExpire;
    boolean hasVanished;

    /** The node that the step went to, and the one that a redirection says to ask next. */
    @Nullable
    Endpoint node;

    @Nullable
    Endpoint nodeToAsk;

    /** How many commands its pipeline had been given by the step's end, which is unknown while it is being written. */
    long lastCommand;

    /** The step's first error, or else its last reply. */
    @Nullable
    Reply reply;

    @Nullable
    Backoff backoff;

    long dueNanos;

    Attempt(long offset, int database, int slot) {
        this.offset = offset;
        this.database = database;
        this.slot = slot;
    }

    void hear(Reply next) {
        if (reply == null || !reply.isError()) {
            reply = next;
        }
    }

    /** Whether the step makes the key appear. */
    boolean publishes() {
        return step == Step.WRITE || step == Step.RENAME;
    }
}
