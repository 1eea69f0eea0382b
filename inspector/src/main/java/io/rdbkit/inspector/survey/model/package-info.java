/**
 * Works out what one key takes in a server. The meters read a value and decide how the server would hold it; a
 * {@link io.rdbkit.inspector.survey.model.ServerModel} puts a price on each structure.
 *
 * <p>Every price is a pair. <i>Usage</i> is what {@code MEMORY USAGE} counts, which leaves some structures out and
 * guesses at others. <i>Allocated</i> is what the allocator hands out, and so what {@code used_memory} counts.
 *
 * <p>It uses only the root package.
 */
package io.rdbkit.inspector.survey.model;
