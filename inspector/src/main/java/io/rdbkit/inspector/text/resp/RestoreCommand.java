package io.rdbkit.inspector.text.resp;

import io.rdbkit.converter.rewrite.DumpPayload;
import io.rdbkit.converter.target.Abilities;
import io.rdbkit.inspector.text.export.Findings;
import io.rdbkit.reader.decode.FileHeader;
import io.rdbkit.reader.decode.RecordDecoder;
import java.io.Closeable;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Gives a server a value in its stored form, for what no other command can build. */
final class RestoreCommand implements Closeable {
    private final RespOutput out;
    private final Abilities abilities;
    private final FileHeader header;
    private final Findings findings;

    /** Made when first needed, as most snapshots need none. */
    private @Nullable DumpPayload payload;

    RestoreCommand(RespOutput out, Abilities abilities, FileHeader header, Findings findings) {
        this.out = out;
        this.abilities = abilities;
        this.header = header;
        this.findings = findings;
    }

    /** Writes the current key without its expiry, or counts it as lost and returns false. */
    boolean write(RecordDecoder in) throws IOException {
        if (payload == null) {
            payload = new DumpPayload(abilities, header, findings.tally(), findings.losses());
        }
        if (!payload.read(in)) {
            return false;
        }
        out.command("RESTORE", 4).bytes(in.key()).integer(0);
        payload.writeTo(out.beginBulk(payload.length()));
        out.endBulk().word("REPLACE");
        return true;
    }

    @Override
    public void close() throws IOException {
        if (payload != null) {
            payload.close();
        }
    }
}
