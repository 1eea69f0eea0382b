package io.rdbkit.reader;

/** The filter that accepts every key and no function library. */
enum NoFunctions implements KeyFilter {
    INSTANCE;

    @Override
    public boolean accepts(KeyHeader header) {
        return true;
    }

    @Override
    public boolean acceptsFunctions() {
        return false;
    }

    @Override
    public boolean picksKeys() {
        return false;
    }
}
