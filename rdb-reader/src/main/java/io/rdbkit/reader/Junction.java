package io.rdbkit.reader;

import java.util.Arrays;

/** Filters joined by "and" or by "or". A chain is kept flat, so that its length does not deepen the stack. */
final class Junction implements KeyFilter {
    private final KeyFilter[] parts;
    private final boolean needsAll;
    private final boolean acceptsFunctions;

    Junction(KeyFilter first, KeyFilter second, boolean needsAll) {
        KeyFilter[] front = partsOf(first, needsAll);
        KeyFilter[] back = partsOf(second, needsAll);
        parts = Arrays.copyOf(front, front.length + back.length);
        System.arraycopy(back, 0, parts, front.length, back.length);
        this.needsAll = needsAll;
        acceptsFunctions = needsAll
                ? first.acceptsFunctions() && second.acceptsFunctions()
                : first.acceptsFunctions() || second.acceptsFunctions();
    }

    private static KeyFilter[] partsOf(KeyFilter filter, boolean needsAll) {
        return filter instanceof Junction chain && chain.needsAll == needsAll ? chain.parts : new KeyFilter[] {filter};
    }

    @Override
    public boolean accepts(KeyHeader header) {
        for (KeyFilter part : parts) {
            if (part.accepts(header) != needsAll) {
                return !needsAll;
            }
        }
        return needsAll;
    }

    @Override
    public boolean acceptsFunctions() {
        return acceptsFunctions;
    }
}
