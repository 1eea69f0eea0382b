package io.rdbkit.inspector.check.verify;

import io.rdbkit.reader.decode.RecordDecoder;
import java.io.IOException;

/** Shares one worker's pass of a verification, to save reading the file a second time. */
public interface Onlooker {
    /** Called before the record is checked. It must leave the value unread. */
    void before(RecordDecoder record) throws IOException;

    /** Called once the record has passed, which has used up its value. */
    void after(RecordDecoder record) throws IOException;
}
