/** The byte layouts, writers and transcoder behind the packed formats. It uses only the root package. */
package io.rdbkit.encodings.internal;
