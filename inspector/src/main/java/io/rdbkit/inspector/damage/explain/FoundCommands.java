package io.rdbkit.inspector.damage.explain;

import static java.util.Objects.requireNonNull;

import io.rdbkit.inspector.ExplainedField.Role;
import io.rdbkit.inspector.check.log.DamagedLog;
import io.rdbkit.inspector.check.log.DamagedLog.LogFile;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.buffer.Spool;
import io.rdbkit.reader.commands.Command;
import io.rdbkit.reader.resync.Image;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Explains the commands that a search finds in a damaged log: the one round an offset, or all up to the next damage. */
final class FoundCommands implements DamagedLog.Visitor {
    private static final int DAMAGE_BYTES = 8;
    private static final long EVERY_OFFSET = -1;

    private final Image image;
    private final long offset;
    private final FieldSink sink;
    private @Nullable LogFile file;
    private long number;
    private boolean followsGap;
    private boolean isDone;

    private FoundCommands(Image image, long offset, FieldSink sink) {
        this.image = image;
        this.offset = offset;
        this.sink = sink;
    }

    static void explainAll(Image image, long firstCommand, FieldSink sink) throws IOException {
        explainAt(image, firstCommand, EVERY_OFFSET, sink);
    }

    static void explainAt(Image image, long firstCommand, long offset, FieldSink sink) throws IOException {
        DamagedLog.walk(image, firstCommand, new FoundCommands(image, offset, sink));
        sink.flush();
    }

    @Override
    public boolean isDone() {
        return isDone;
    }

    private boolean reaches(long end) {
        boolean isReached = !isDone && offset < end;
        isDone |= isReached && offset != EVERY_OFFSET;
        return isReached;
    }

    @Override
    public void beginFile(LogFile next) {
        file = next;
    }

    @Override
    public void annotation(Spool line, long start, long end, boolean isMended) throws IOException {
        if (reaches(end)) {
            CommandFields.explainAnnotation(Bytes.of(image.bytes(start, (int) (end - start))), start, sink);
        }
    }

    @Override
    public void command(Command command, long start, long end, boolean isMended) throws IOException {
        number++;
        if (!reaches(end)) {
            return;
        }
        LogFile current = requireNonNull(file);
        if (isMended) {
            throw explainDamage(start, DamagedLog.faultIn(image, current, start, end));
        }
        String place = (followsGap ? "after damage, so its database is a guess" : "command " + number)
                + (current.name().isEmpty() ? "" : ", offset " + (start - current.start()) + " of " + current.name());
        CommandFields.explain(command, start, place, sink);
    }

    @Override
    public void gap(long start, long end, RdbException cause) throws IOException {
        followsGap = true;
        if (reaches(end)) {
            throw explainDamage(start, cause);
        }
    }

    @Override
    public void endFile(long cutStart) throws IOException {
        long end = requireNonNull(file).end();
        if (cutStart < end && reaches(end)) {
            sink.beginRecord(cutStart);
            ByteRun run = new ByteRun(sink, Level.RECORD, cutStart, "cut command", Role.HIDDEN);
            image.open(cutStart, end).transferTo(run);
            run.finish("the file ends inside it");
        }
    }

    private RdbException explainDamage(long start, RdbException fault) throws IOException {
        long at = requireNonNull(file).start() + fault.offset().orElse(0);
        sink.beginRecord(start);
        ByteRun run = new ByteRun(sink, Level.RECORD, start, "broken command", Role.SKIPPED);
        image.open(start, at).transferTo(run);
        run.finish("");
        sink.showMarkFrom(image);
        sink.addDamage(Level.RECORD, at, Bytes.of(image.bytes(at, DAMAGE_BYTES)), fault);
        return fault;
    }
}
