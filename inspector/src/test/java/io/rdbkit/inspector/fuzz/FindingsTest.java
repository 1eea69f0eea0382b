package io.rdbkit.inspector.fuzz;

import io.rdbkit.fixtures.RdbBuilder;
import java.io.IOException;
import org.junit.jupiter.api.Test;

/** What fuzzing has found, each cut down to its cause. The checks throw if the fault is back. */
class FindingsTest {
    @Test
    void whatAnOpcodeMeansDoesNotDependOnWhereABatchEnds() throws IOException {
        byte[] file = RdbBuilder.redis(9)
                .u8(107, 1)
                .key(0, "before")
                .str("v")
                .key(64, "cron")
                .str("return 1")
                .le(1, 8)
                .le(2, 8)
                .u8(0, 0)
                .aux("mvcc-tstamp", "1")
                .u8(107, 1)
                .key(0, "after")
                .str("v")
                .endWithZeroChecksum();
        for (int shift = 1; shift < 100; shift += 2) {
            ReaderChecks.pullAndScanAgree(file, shift);
        }
    }
}
