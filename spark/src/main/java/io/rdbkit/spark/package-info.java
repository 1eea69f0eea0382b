/** The two entry points that Spark loads. The subpackages are internal, and may change in any release. */
@NullMarked
package io.rdbkit.spark;

import org.jspecify.annotations.NullMarked;
