package io.rdbkit.live.load;

import io.rdbkit.converter.report.Losses;
import io.rdbkit.converter.report.Tally;
import io.rdbkit.inspector.text.export.Findings;
import io.rdbkit.inspector.text.resp.RespOutput;
import io.rdbkit.inspector.text.resp.ValueCommands;
import io.rdbkit.live.ServerException;
import io.rdbkit.reader.buffer.OutputBuffer;
import io.rdbkit.reader.decode.RecordDecoder;
import java.io.IOException;
import java.io.OutputStream;

/** Finds a name or an element that is longer than the server takes. Unlike a string, it cannot be sent in pieces. */
final class ArgumentLimit {
    private ArgumentLimit() {}

    /** Writes the key's plain commands to nowhere, and measures their arguments. */
    static void check(RecordDecoder key, LoadContext load) throws IOException {
        Intake intake = load.intake();
        String name = key.key().copyFromMemory().abbreviate(100);
        Findings unheard = new Findings(new Losses(), new Tally());
        RespOutput nowhere =
                new RespOutput(new OutputBuffer(OutputStream.nullOutputStream(), 64 * 1024), unheard.tally());
        try (ValueCommands commands =
                new ValueCommands(nowhere, intake.abilities, key.header(), unheard, intake.mayRestore)) {
            commands.setStringPiece(StepCommands.MAX_STRING_PIECE);
            commands.write(key);
        }
        if (nowhere.longestArgument() > intake.maxArgumentLength()) {
            throw refusal(load, name, nowhere.longestArgument());
        }
    }

    static ServerException refusal(LoadContext load, String keyName, long byteCount) {
        return new ServerException(load.serverName() + " takes no value of " + byteCount + " bytes in one piece, as \""
                + keyName
                + "\" needs. Raise its `proto-max-bulk-len` and `client-query-buffer-limit`, or --exclude the key.");
    }
}
