package io.rdbkit.spark.fleet;

import io.rdbkit.spark.storage.ListedFile;
import java.io.Serializable;
import org.apache.hadoop.fs.Path;

/** One input, and where its output goes: by its name below the output folder, and in full. */
record Assignment(ListedFile input, String outputName, Path output) implements Serializable {}
