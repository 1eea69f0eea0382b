/**
 * The RDB format: one decoder for each record and encoding, driven through {@code RecordDecoder}. It may use
 * {@code source}, {@code buffer} and {@code commands}.
 */
package io.rdbkit.reader.decode;
