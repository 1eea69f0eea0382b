package io.rdbkit.converter;

import io.rdbkit.converter.batch.FileNames;
import io.rdbkit.reader.Bytes;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** What a batch did with each snapshot under a folder. Do not implement this interface. */
public interface BatchReport {
    /** How a file fared. */
    enum Status {
        /** It was converted, or in a dry run would be. */
        CONVERTED,
        /** An earlier run converted the same input with the same options, and its output is intact. */
        SKIPPED,
        /** It was not converted. */
        FAILED
    }

    /** One input. Do not implement this interface. */
    interface Item {
        /** The input, relative to its folder. */
        Path input();

        /** The output, relative to its folder. */
        Path output();

        /** The input's name with slashes, exact even where it is not text. */
        default Bytes inputName() {
            return FileNames.bytesOf(input());
        }

        /** The same for the output. */
        default Bytes outputName() {
            return FileNames.bytesOf(output());
        }

        /** How it fared. */
        Status status();

        /** The keys in the output, or 0 after a failure. */
        long keysWritten();

        /** What the output lacks, as the caller allowed. For a file that was skipped they have no samples. */
        List<Loss> losses();

        /** The conversion's warnings. Its notes are not kept. */
        List<Remark> remarks();

        /** What {@link Converter} threw, or why it could not be asked. */
        Optional<Throwable> failure();
    }

    /** Every input, by name. */
    List<Item> items();

    /** How many files were passed over, because neither their content nor their name is a snapshot's. */
    long otherFileCount();
}
