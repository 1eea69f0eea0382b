package io.rdbkit.converter.rewrite;

import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.decode.NodeDecoder;
import io.rdbkit.reader.decode.NodeRun;
import io.rdbkit.reader.decode.StoredType;
import io.rdbkit.reader.scan.Pipeline;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.jspecify.annotations.Nullable;

/**
 * Re-encodes the nodes of one huge list on several threads. A scan has only one thread for such a record, and the
 * classic queue is nothing else. Each node is rewritten by itself, so the bytes do not depend on the threads.
 */
final class LongList {
    /** Fewer nodes are done before the threads would have started. */
    static final int MIN_NODES = 512;

    private static final int RUN_BYTES = 128 * 1024;

    /** A larger node is left to the calling thread, so that only one such is in memory at a time. */
    private static final int MAX_SHARED_NODE_BYTES = 256 * 1024;

    private static final long HEAP_FOR_EACH_THREAD = 16 << 20;

    /** A run, and the rewriter that holds its new nodes, unless it was left to the calling thread. */
    private record Result(NodeRun run, @Nullable ListRewriter rewriter) {}

    private final ListRewriter whole;
    private final StoredType from;
    private final Queue<NodeRun> emptyRuns = new ArrayDeque<>();
    private final Queue<ListRewriter> idle = new ConcurrentLinkedQueue<>();
    private final Queue<Closeable> open = new ConcurrentLinkedQueue<>();

    private LongList(ListRewriter whole, StoredType from) {
        this.whole = whole;
        this.from = from;
    }

    /** Adds the nodes to the rewriter's, and returns true; or leaves them unread where threads would not pay. */
    static boolean rewrite(ListRewriter whole, StoredType from, NodeDecoder nodes, int maxThreads) throws IOException {
        if (nodes.unbatchedNodeCount() < MIN_NODES) {
            return false;
        }
        int threads = (int) Math.min(maxThreads, Runtime.getRuntime().maxMemory() / HEAP_FOR_EACH_THREAD);
        if (threads > 1) {
            new LongList(whole, from).run(nodes, threads);
        }
        return threads > 1;
    }

    private void run(NodeDecoder nodes, int threads) throws IOException {
        try (Pipeline<Result> runs = new Pipeline<>(threads, this::append)) {
            while (nodes.unbatchedNodeCount() > 0) {
                if (emptyRuns.isEmpty()) {
                    emptyRuns.add(nodes.newRun());
                    open.add(emptyRuns.element());
                }
                NodeRun run = emptyRuns.remove();
                nodes.moveNodesTo(run, RUN_BYTES);
                runs.submit(() -> rewriteAside(run));
            }
            runs.finish();
        } finally {
            for (Closeable each : open) {
                each.close();
            }
        }
    }

    private Result rewriteAside(NodeRun run) throws IOException {
        if (!run.isInMemory()) {
            return new Result(run, null);
        }
        ListRewriter rewriter = idle.poll();
        if (rewriter == null) {
            rewriter = whole.fork();
            open.add(rewriter.body);
        }
        try {
            rewriter.rewriteNodes(from, run.open(MAX_SHARED_NODE_BYTES));
            return new Result(run, rewriter);
        } catch (RdbException tooLargeOrDamaged) {
            // The calling thread tries again with no limit, and so finds out which.
            rewriter.body.close();
            idle.add(rewriter);
            return new Result(run, null);
        }
    }

    private void append(Result result) throws IOException {
        try (NodeRun run = result.run) {
            if (result.rewriter == null) {
                whole.rewriteNodes(from, run.open(Long.MAX_VALUE));
            } else {
                result.rewriter.body.moveTo(whole.body);
                idle.add(result.rewriter);
                whole.passOn();
            }
            emptyRuns.add(run);
        }
    }
}
