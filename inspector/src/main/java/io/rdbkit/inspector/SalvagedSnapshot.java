package io.rdbkit.inspector;

/** One of the files that {@link Salvager#salvageAll} has written. Do not implement this interface. */
public interface SalvagedSnapshot {
    /** What it was made from. */
    FoundSnapshot found();

    /** Its name in the folder: the offset of what it was made from, and {@code .rdb}. */
    String fileName();

    /** What was kept and lost. Its findings can be visited until {@link Salvager#salvageAll} returns. */
    SalvageReport report();
}
