package io.rdbkit.encodings;

import java.util.Iterator;
import java.util.NoSuchElementException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Walks a list in either direction, and can delete as it goes. */
final class EntryIterator implements Iterator<PackedEntry> {
    private final boolean forward;
    private Optional<PackedEntry> upcoming;
    private @Nullable PackedEntry current;

    EntryIterator(Optional<PackedEntry> start, boolean forward) {
        upcoming = start;
        this.forward = forward;
    }

    @Override
    public boolean hasNext() {
        return upcoming.isPresent();
    }

    @Override
    public PackedEntry next() {
        PackedEntry entry = upcoming.orElseThrow(NoSuchElementException::new);
        upcoming = forward ? entry.next() : entry.previous();
        current = entry;
        return entry;
    }

    @Override
    public void remove() {
        if (current == null) {
            throw new IllegalStateException("call next() before each remove()");
        }
        Optional<PackedEntry> follower = current.delete();
        if (forward) {
            upcoming = follower;
        } else {
            upcoming = follower.isPresent()
                    ? follower.get().previous()
                    : current.list().last();
        }
        current = null;
    }
}
