/**
 * Finds patterns in every string of a snapshot or a log, also under gzip, zlib, Base64 and UTF-16. Nothing is ever
 * deserialised. It may use {@code log}.
 */
package io.rdbkit.inspector.text.search;
