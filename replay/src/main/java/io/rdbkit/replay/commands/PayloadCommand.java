package io.rdbkit.replay.commands;

import io.rdbkit.converter.encode.PayloadValue;
import io.rdbkit.reader.KeyHeader;
import io.rdbkit.replay.keyspace.CommandError;
import io.rdbkit.replay.value.Slice;
import io.rdbkit.replay.value.StoredValue;
import io.rdbkit.replay.value.ValueBuilder;
import java.io.IOException;

/** {@code RESTORE}, whose payload is kept as it is stored. */
final class PayloadCommand {
    private PayloadCommand() {}

    static void apply(Call call) throws IOException {
        Slice key = call.next();
        long lifetime = call.nextCount();
        Slice payload = call.next();
        ExpiryUnit unit = ExpiryUnit.PX;
        boolean replaces = false;
        while (call.hasNext()) {
            if (call.take("REPLACE")) {
                replaces = true;
            } else if (call.take("ABSTTL")) {
                unit = ExpiryUnit.PXAT;
            } else if (call.take("IDLETIME") || call.take("FREQ")) {
                call.nextCount(); // No key that a command touches keeps its hints for eviction.
            } else {
                throw call.unknownOption();
            }
        }
        if (!replaces && call.database().contains(key)) {
            throw CommandError.failed("the key exists already");
        }
        ValueBuilder builder = call.dataset().loader().builder();
        PayloadValue extras = PayloadValue.pour(payload, builder);
        StoredValue value = (StoredValue) builder.value();
        call.database()
                .put(
                        key,
                        new StoredValue(value.form(), value.bytes(), extras.metadata()),
                        lifetime == 0 ? KeyHeader.NO_EXPIRY : unit.toMillis(lifetime, call));
    }
}
