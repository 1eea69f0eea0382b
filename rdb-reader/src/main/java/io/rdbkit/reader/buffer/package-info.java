/** Buffers that grow in memory and then spill to a temporary file. It uses no other internal package. */
package io.rdbkit.reader.buffer;
