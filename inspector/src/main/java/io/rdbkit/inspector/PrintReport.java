package io.rdbkit.inspector;

import io.rdbkit.converter.Remark;
import java.util.List;

/** What became of looking a key up. Do not implement this interface. */
public interface PrintReport {
    /** Whether the snapshot has the key. */
    boolean isFound();

    /** Why the answer may not be the whole truth, such as later commands or the same name in another database. */
    List<Remark> remarks();
}
