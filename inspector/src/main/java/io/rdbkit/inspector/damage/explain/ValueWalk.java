package io.rdbkit.inspector.damage.explain;

import io.rdbkit.reader.decode.Elements;
import io.rdbkit.reader.decode.StoredType;
import io.rdbkit.reader.decode.StreamDecoder;
import io.rdbkit.reader.decode.StreamField;
import io.rdbkit.reader.decode.StreamNode;
import io.rdbkit.reader.decode.ValueReader;
import java.io.IOException;

/** Makes the decoders go through every field of a value, for a tracer to hear. */
final class ValueWalk {
    private ValueWalk() {}

    static void walk(ValueReader value, StoredType type) throws IOException {
        switch (type.layout().shape()) {
            case STRING, MODULE, CRON -> {}
            case STREAM -> walkStream(value.stream());
            default -> {
                for (Elements elements = value.elements(); elements.next(); ) {
                    if (elements.hasScore()) {
                        double unused = elements.score(); // Its text is checked only on demand.
                    }
                }
            }
        }
        value.skip();
    }

    private static void walkStream(StreamDecoder stream) throws IOException {
        for (StreamField field; (field = stream.next()) != StreamField.END; ) {
            if (field == StreamField.NODE) {
                StreamNode node = stream.entries();
                while (node.nextEntry()) {
                    // Moving on goes through the entry's fields.
                }
            }
        }
    }
}
