package io.rdbkit.spark.fleet;

import io.rdbkit.spark.storage.ListedFile;
import java.io.Serializable;
import org.apache.hadoop.fs.Path;

/** One input, and where its output goes. */
record Assignment(ListedFile input, Path output) implements Serializable {}
