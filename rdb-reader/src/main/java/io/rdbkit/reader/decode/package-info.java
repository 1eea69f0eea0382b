/**
 * The RDB format: one decoder for each record and encoding, driven through {@code RecordDecoder}. It may use
 * {@code source} and {@code buffer}.
 */
package io.rdbkit.reader.decode;
