package io.rdbkit.replay.commands;

import io.rdbkit.reader.StreamId;
import io.rdbkit.replay.value.Slice;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads stream IDs from a command's arguments. One without a sequence number has 0. */
final class StreamIds {
    private StreamIds() {}

    static @Nullable StreamId parse(Slice argument) {
        if (argument.size() == 0 || argument.at(0) < '0' || argument.at(0) > '9') {
            return null;
        }
        String text = argument.latin1();
        int dash = text.indexOf('-');
        try {
            return new StreamId(
                    Long.parseUnsignedLong(text, 0, dash < 0 ? text.length() : dash, 10),
                    dash < 0 ? 0 : Long.parseUnsignedLong(text, dash + 1, text.length(), 10));
        } catch (NumberFormatException e) {
            return null;
        }
    }

    static StreamId next(Call call) {
        StreamId id = parse(call.next());
        if (id == null) {
            throw Call.malformed("a stream ID");
        }
        return id;
    }

    static List<StreamId> next(Call call, long count) {
        List<StreamId> ids = new ArrayList<>();
        for (long left = count; left > 0; left--) {
            ids.add(next(call));
        }
        return ids;
    }
}
