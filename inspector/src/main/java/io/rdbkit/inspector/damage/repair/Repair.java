package io.rdbkit.inspector.damage.repair;

import io.rdbkit.inspector.Diagnosis;
import io.rdbkit.inspector.VerifyReport;
import io.rdbkit.reader.resync.Image;
import java.io.Closeable;
import java.io.IOException;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * A diagnosis, with the repaired bytes if there are any.
 *
 * @param image the input with the damage undone, which is valid while the input is open
 * @param verified what the verification of that image reported
 */
public record Repair(
        @Override Kind kind,
        @Override OptionalLong offset,
        @Override String description,
        @Nullable Image image,
        @Nullable VerifyReport verified)
        implements Diagnosis, Closeable {
    static Repair impossible(Kind kind, String description) {
        return new Repair(kind, OptionalLong.empty(), description, null, null);
    }

    @Override
    public boolean isRepairable() {
        return image != null;
    }

    @Override
    public void close() throws IOException {
        if (image != null) {
            image.close();
        }
    }
}
