package io.rdbkit.reader;

/** The filter that is no filter. */
enum AllKeys implements KeyFilter {
    INSTANCE;

    @Override
    public boolean accepts(KeyHeader header) {
        return true;
    }

    @Override
    public KeyFilter and(KeyFilter other) {
        return other;
    }

    @Override
    public boolean picksKeys() {
        return false;
    }
}
