package io.rdbkit.live.load;

import static java.util.Objects.requireNonNull;

import io.rdbkit.live.LoadStoppedException.Reason;
import io.rdbkit.live.OnExisting;
import io.rdbkit.live.load.Attempt.Step;
import io.rdbkit.live.topology.Backoff;
import io.rdbkit.live.topology.Topology;
import io.rdbkit.live.wire.Endpoint;
import io.rdbkit.live.wire.Reply;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.decode.RecordDecoder;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.concurrent.TimeUnit;

/**
 * Takes each key through its steps, on the master that has its slot, and acts on every reply. A lost connection is not
 * made again: the server behind it may have restarted or failed over, and lost keys that it had confirmed.
 */
final class Dispatcher implements Closeable {
    private final LoadContext load;
    private final Topology topology;
    private final LoadAccount account;
    private final StepCommands commands;
    private final Map<Endpoint, NodePipeline> pipelines = new LinkedHashMap<>();
    private final Queue<Attempt> answered = new ArrayDeque<>();

    /** Steps that are still to be sent, or to be sent again. */
    private final Queue<Attempt> queued = new PriorityQueue<>(Comparator.comparingLong(attempt -> attempt.dueNanos));

    /** Attempts that were given up with a value perhaps half built. */
    private final List<Attempt> abandoned = new ArrayList<>();

    private final long startNanos = System.nanoTime();

    Dispatcher(LoadContext load, StepCommands commands) {
        this.load = load;
        this.commands = commands;
        topology = load.topology();
        account = load.account();
    }

    /** Starts the key that the decoder is on, and carries on with earlier ones as far as that needs no waiting. */
    void add(RecordDecoder key) throws IOException {
        Attempt attempt = new Attempt(key.offset(), key.database(), load.slotOf(key));
        if (!commands.fitsOneCommand(key)) {
            attempt.name = key.key().toBytes().toByteArray();
            attempt.step = load.options().onExisting() == OnExisting.SKIP ? Step.LOOK : Step.BUILD;
        }
        sendWithValue(attempt, key);
        carryOn();
    }

    /** How many steps wait for their turn, as they do while a slot moves. */
    int queuedCount() {
        return queued.size();
    }

    /** Reads every reply, and sends what is due. Says whether every key so far is done with. */
    boolean settle() throws IOException {
        for (NodePipeline pipeline : pipelines.values()) {
            pipeline.drain();
        }
        carryOn();
        boolean isIdle = pipelines.values().stream()
                .allMatch(pipeline -> pipeline.unanswered().isEmpty());
        if (isIdle && !queued.isEmpty()) {
            Backoff.sleep(Math.max(TimeUnit.NANOSECONDS.toMillis(queued.element().dueNanos - elapsedNanos()), 1));
        }
        return isIdle && queued.isEmpty();
    }

    private void carryOn() throws IOException {
        while (true) {
            if (!answered.isEmpty()) {
                takeReply(answered.remove());
            } else if (!queued.isEmpty() && queued.element().dueNanos <= elapsedNanos()) {
                resume(queued.remove());
            } else {
                return;
            }
        }
    }

    private void resume(Attempt attempt) throws IOException {
        if (attempt.step == Step.WRITE || attempt.step == Step.BUILD) {
            sendWithValue(attempt, load.staged().keyAt(attempt.offset, attempt.database));
        } else {
            NodePipeline pipeline = begin(attempt);
            if (attempt.step == Step.MEASURE) {
                commands.measure(attempt, load.staged().keyAt(attempt.offset, attempt.database), pipeline.out);
            } else {
                commands.writeByName(attempt, pipeline.out);
            }
            pipeline.end(attempt);
        }
    }

    private void sendWithValue(Attempt attempt, RecordDecoder key) throws IOException {
        attempt.mayExpire = Expiry.mayCome(key);
        if (attempt.mayExpire && Expiry.hasPassed(key, topology.nowMillis())) {
            account.keysExpired++;
            if (attempt.hasBuilt) {
                queue(attempt, Step.DISCARD);
            }
            return;
        }
        NodePipeline pipeline = begin(attempt);
        if (attempt.step == Step.WRITE) {
            commands.write(key, pipeline.out);
        } else if (attempt.step == Step.BUILD) {
            attempt.hasBuilt = true;
            attempt.needsMeasuring = commands.build(key, pipeline.out);
        } else {
            commands.writeByName(attempt, pipeline.out);
        }
        pipeline.end(attempt);
    }

    private NodePipeline begin(Attempt attempt) throws IOException {
        try {
            Endpoint node = attempt.nodeToAsk != null ? attempt.nodeToAsk : topology.ownerOf(attempt.slot);
            NodePipeline pipeline = pipelines.get(node);
            if (pipeline == null) {
                pipeline = new NodePipeline(topology.dialer().connect(node), answered);
                pipelines.put(node, pipeline);
            }
            attempt.node = node;
            pipeline.begin(attempt);
            if (attempt.nodeToAsk != null) {
                attempt.nodeToAsk = null;
                pipeline.out.command("ASKING", 0);
            }
            return pipeline;
        } catch (IOException e) {
            abandoned.add(attempt);
            throw e;
        }
    }

    private void takeReply(Attempt attempt) throws IOException {
        try {
            Reply reply = requireNonNull(attempt.reply);
            if (topology.isRedirection(reply) || Backoff.isTemporary(reply)) {
                tryAgain(attempt, reply);
            } else if (attempt.step == Step.RENAME && reply.isError("ERR no such key")) {
                takeVanished(attempt, reply);
            } else if (attempt.step == Step.MEASURE) {
                takeSize(attempt, reply);
            } else if (attempt.step == Step.WRITE && isBusy(reply)) {
                takeExisting(attempt);
            } else if (reply.isError()) {
                throw reply.refusal("\"" + nameOf(attempt).abbreviate(100) + "\"");
            } else {
                takeSuccess(attempt, reply);
            }
        } catch (IOException e) {
            abandoned.add(attempt);
            throw e;
        }
    }

    /** {@code SET NX} answers nil, and Redis 2.8 has no code for the error. */
    private boolean isBusy(Reply reply) {
        return load.options().onExisting() != OnExisting.REPLACE
                && (reply.isNil()
                        || reply.isError("BUSYKEY")
                        || reply.errorText().contains("key name is busy"));
    }

    private void takeSuccess(Attempt attempt, Reply reply) throws IOException {
        switch (attempt.step) {
            case LOOK -> {
                if (reply.number() > 0) {
                    takeExisting(attempt);
                } else {
                    queue(attempt, Step.BUILD);
                }
            }
            case BUILD -> queue(attempt, attempt.needsMeasuring ? Step.MEASURE : Step.RENAME);
            case WRITE, RENAME -> {
                if (reply.isOk() || (attempt.step == Step.RENAME && reply.number() > 0)) {
                    account.keysWritten++;
                } else if (attempt.step == Step.RENAME) {
                    takeExisting(attempt);
                    queue(attempt, Step.DISCARD);
                } else {
                    throw reply.unexpected("OK");
                }
            }
            case MEASURE, DISCARD -> {}
        }
    }

    private void takeExisting(Attempt attempt) throws IOException {
        account.keysSkipped++;
        if (load.options().onExisting() == OnExisting.STOP) {
            throw new Stop(
                    Reason.EXISTING,
                    "another client wrote \"" + nameOf(attempt).abbreviate(100) + "\" to " + load.serverName()
                            + " during the load.");
        }
    }

    /** A user who may only write cannot measure, and has to trust the server. */
    private void takeSize(Attempt attempt, Reply reply) throws IOException {
        if (reply.isError() || reply.number() == attempt.expectedSize) {
            queue(attempt, Step.RENAME);
        } else {
            attempt.mayExpire &= reply.number() == 0;
            takeVanished(attempt, reply);
        }
    }

    /** The value has gone from its temporary name. If it goes a second time, only its expiry explains that. */
    private void takeVanished(Attempt attempt, Reply reply) throws IOException {
        if (!attempt.hasVanished) {
            attempt.hasVanished = true;
            queue(attempt, Step.BUILD);
        } else if (attempt.mayExpire) {
            account.keysExpired++;
        } else {
            throw reply.peer().failure("loses \"" + nameOf(attempt).abbreviate(100) + "\" while it is being built.");
        }
    }

    /** While a slot moves, only single commands on one key can follow {@code ASK}. The others wait until it has moved. */
    private void tryAgain(Attempt attempt, Reply reply) throws IOException {
        if (attempt.backoff == null) {
            attempt.backoff = new Backoff(topology.dialer().url().timeout());
        }
        if (!attempt.backoff.allowsAnother()) {
            throw reply.refusal("\"" + nameOf(attempt).abbreviate(100) + "\" until the time-out");
        }
        if (topology.isRedirection(reply)) {
            Endpoint target = topology.follow(reply, requireNonNull(attempt.node));
            boolean canAsk = attempt.step != Step.BUILD && attempt.step != Step.RENAME;
            attempt.nodeToAsk = reply.isError("ASK") && canAsk ? target : null;
        }
        attempt.dueNanos = elapsedNanos() + TimeUnit.MILLISECONDS.toNanos(attempt.backoff.pauseMillis());
        queued.add(attempt);
    }

    private void queue(Attempt attempt, Step step) {
        attempt.step = step;
        attempt.dueNanos = 0;
        queued.add(attempt);
    }

    private long elapsedNanos() {
        return System.nanoTime() - startNanos;
    }

    private Bytes nameOf(Attempt attempt) throws IOException {
        return load.staged().keyAt(attempt.offset, attempt.database).key().toBytes();
    }

    /**
     * After a failure or a signal, counts all that the servers will still say, and starts nothing more. Returns the
     * attempts that may have left a value under a temporary name.
     */
    List<Attempt> windDown() throws IOException {
        for (NodePipeline pipeline : pipelines.values()) {
            try {
                pipeline.finishEarly();
            } catch (IOException e) {
                // The first failure is the one to report. This one shows in the keys that stay unconfirmed.
            }
            for (Attempt attempt : pipeline.unanswered()) {
                if (attempt.publishes() && pipeline.mayHaveSent(attempt)) {
                    account.unconfirmed.add(new LoadAccount.NamedKey(attempt.database, nameOf(attempt)));
                }
                abandoned.add(attempt);
            }
        }
        while (!answered.isEmpty()) {
            try {
                takeReply(answered.remove());
            } catch (IOException e) {
                // Likewise. The key counts as left.
            }
        }
        abandoned.addAll(queued);
        return abandoned.stream().filter(attempt -> attempt.hasBuilt).toList();
    }

    @Override
    public void close() throws IOException {
        for (NodePipeline pipeline : pipelines.values()) {
            pipeline.close();
        }
    }
}
