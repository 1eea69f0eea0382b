package io.rdbkit.inspector.survey.info;

import io.rdbkit.converter.Remark;
import io.rdbkit.reader.Ending;
import io.rdbkit.reader.decode.RecordDecoder;
import java.util.List;

/** What is remarkable about the end of a snapshot and what follows it. */
public final class Endings {
    private Endings() {}

    /** The warnings that the end of a file gives, for a scan that is no survey. */
    public static List<Remark> warnings(RecordDecoder file, Ending ending) {
        Traits traits = new Traits();
        note(file, ending, traits);
        return traits.notes.toList().stream().filter(Remark::isWarning).toList();
    }

    static void note(RecordDecoder file, Ending ending, Traits traits) {
        long end = ending.snapshotByteCount();
        traits.atRisk.addTrailer(ending);
        switch (ending.trailer()) {
            case PADDING -> traits.notes.add(InfoNote.PADDING, ending.trailerByteCount(), end);
            case END_MARK -> traits.notes.add(InfoNote.END_MARK, 1, end);
            case UNKNOWN -> traits.notes.add(InfoNote.TRAILING_BYTES, ending.trailerByteCount(), end);
            case COMMANDS -> traits.notes.add(InfoNote.LATER_COMMANDS, ending.commandCount(), end);
            case NONE -> {}
        }
        traits.addIf(ending.hasBrokenCommand(), InfoNote.BROKEN_COMMAND, end);
        traits.addIf(file.isLoneAppendOnlyBase(), InfoNote.BASE_FILE_ONLY, 0);
        traits.addIf(file.isUnchecked(), InfoNote.CHECKSUM_DISABLED, 0);
    }
}
