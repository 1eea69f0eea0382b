package io.rdbkit.cli;

import io.rdbkit.converter.InputStep;
import io.rdbkit.reader.Source;
import io.rdbkit.replay.ReplayOptions;
import io.rdbkit.replay.ReplayedLog;
import io.rdbkit.replay.Replayer;
import java.io.IOException;

/** Replays the whole of each log of a batch. */
final class ReplayStep implements InputStep {
    @Override
    public String name() {
        return "replay";
    }

    @Override
    public Result apply(Source file) throws IOException {
        ReplayedLog log = Replayer.replay(file, ReplayOptions.defaults());
        return new Result(log.snapshot(), log.remarks(), log);
    }
}
