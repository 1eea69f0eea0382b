package io.rdbkit.reader.source;

import io.rdbkit.reader.RdbException;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Walks an input's wrappers depth first, in one pass, and stops at each snapshot. A member of an inner archive is named
 * {@code inner.tar/dump.rdb}.
 */
final class SnapshotSearch implements Closeable {
    /** An archive being walked, the prefix of its members' names, and the depth of layers that includes it. */
    private record Walk(Archive archive, String prefix, int depth) {}

    private final Layers layers;
    private final MemberChoice choice;
    private final boolean glancing;
    private final @Nullable ArchivedLog log;
    private final Deque<Walk> walks = new ArrayDeque<>();
    private @Nullable Lookahead unvisited;

    /**
     * A search that is only {@code glancing} gives up where it would have to expand a whole member to go on. Members that
     * are no snapshots are offered to the {@code log}, if there is one.
     */
    SnapshotSearch(
            Lookahead input, MemberChoice choice, WrapperLimits limits, boolean glancing, @Nullable ArchivedLog log) {
        this.log = log;
        this.unvisited = input;
        this.choice = choice;
        this.glancing = glancing;
        layers = new Layers(limits);
    }

    /** The wrappers round what {@link #next()} last returned. */
    List<String> wrappers() {
        return layers.labels();
    }

    /**
     * The next snapshot, valid until the next call. Outside an archive, and in a member that was chosen by name, any
     * bytes count as one.
     */
    @Nullable
    Lookahead next() throws IOException {
        if (unvisited != null) {
            Lookahead input = unvisited;
            unvisited = null;
            Lookahead content = enter(input, "");
            if (content != null) {
                return content;
            }
        }
        while (!walks.isEmpty()) {
            Walk walk = walks.element();
            layers.closeDownTo(walk.depth());
            String member = walk.archive().nextMember();
            if (member == null) {
                walks.pop();
                continue;
            }
            String name = walk.prefix() + MemberChoice.normalise(member);
            Lookahead snapshot = choice.admits(name) ? visit(walk.archive(), name) : null;
            if (glancing && !walk.archive().knowsMemberSize()) {
                walks.clear();
            }
            if (snapshot != null) {
                choice.addSnapshot(name);
                return snapshot;
            }
        }
        return null;
    }

    private @Nullable Lookahead visit(Archive archive, String name) throws IOException {
        try {
            Lookahead content = enter(new Lookahead(archive), name + "/");
            if (content == null || choice.isExactly(name) || Wrapper.holdsSnapshot(content)) {
                return content;
            }
            if (log != null) {
                log.offer(name, content, wrappers());
            }
            return null;
        } catch (RdbException e) {
            throw choice.inMember(name, e);
        }
    }

    /** Takes off every compression, and returns what is left, or null if that is an archive. */
    private @Nullable Lookahead enter(Lookahead input, String prefix) throws IOException {
        Lookahead content = input;
        for (Wrapper wrapper = Wrapper.at(content); wrapper != null; wrapper = Wrapper.at(content)) {
            if (wrapper == Wrapper.TAR || wrapper == Wrapper.ZIP) {
                if (!glancing || layers.depth() == 0) {
                    walks.push(new Walk(layers.openArchive(wrapper, content), prefix, layers.depth()));
                }
                return null;
            }
            content = layers.expand(wrapper, content);
        }
        return content;
    }

    @Override
    public void close() throws IOException {
        layers.close();
    }
}
