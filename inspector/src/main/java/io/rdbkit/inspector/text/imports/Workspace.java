package io.rdbkit.inspector.text.imports;

import io.rdbkit.converter.encode.RdbOutput;
import io.rdbkit.converter.spill.KeyedHash;
import io.rdbkit.encodings.Lzf;
import io.rdbkit.reader.buffer.Spool;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Hands out the buffers of one import, each of which may spill to a temporary file, and closes them all. */
final class Workspace implements Closeable {
    private final List<Closeable> resources = new ArrayList<>();
    private final @Nullable Lzf lzf;
    final KeyedHash hash = KeyedHash.withRandomKey();

    Workspace(boolean usesLzf) {
        lzf = usesLzf ? new Lzf() : null;
    }

    <T extends Closeable> T own(T resource) {
        resources.add(resource);
        return resource;
    }

    ByteString newString() {
        return new ByteString(own(new Spool()));
    }

    Section newSection() {
        Spool spool = own(new Spool());
        return new Section(spool, new RdbOutput(spool, lzf, true));
    }

    RepeatFinder newRepeatFinder(int memoryBytes) {
        return own(new RepeatFinder(hash, memoryBytes));
    }

    @Override
    public void close() throws IOException {
        for (Closeable resource : resources) {
            resource.close();
        }
    }
}
