package io.rdbkit.converter;

import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.RdbReader;
import io.rdbkit.reader.UsageException;
import io.rdbkit.reader.ValueType;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Collection;
import java.util.Map;

/**
 * Takes one key's value, in one of the ways below, once. The methods that take a collection hold it in memory, and
 * those that return a writer or a stream take a value of any size in fixed memory. Such a value ends when its owner
 * moves on to the next key, or finishes.
 *
 * <p>What a server would refuse, such as a repeated member, throws {@link UsageException}, at the latest when the value
 * ends. A collection with no element is left out, as it is in a server. Do not implement this interface.
 */
public interface ValueWriter {
    /** Writes a string. */
    void writeString(Bytes value) throws IOException;

    /** Writes a string of any size. The stream need not be closed. */
    OutputStream openString() throws IOException;

    /** Writes a JSON document, for a server with the JSON module. */
    void writeJson(Bytes document) throws IOException;

    /** Writes a list. */
    default void writeList(Collection<Bytes> elements) throws IOException {
        ElementWriter list = elements(ValueType.LIST);
        for (Bytes element : elements) {
            list.add(element);
        }
    }

    /** Writes a set. */
    default void writeSet(Collection<Bytes> members) throws IOException {
        ElementWriter set = elements(ValueType.SET);
        for (Bytes member : members) {
            set.add(member);
        }
    }

    /** Writes a sorted set, whose members may come in any order. */
    default void writeSortedSet(Map<Bytes, Double> scores) throws IOException {
        ElementWriter sortedSet = elements(ValueType.SORTED_SET);
        for (Map.Entry<Bytes, Double> member : scores.entrySet()) {
            sortedSet.add(member.getKey(), member.getValue());
        }
    }

    /** Writes a hash. Field expiries need {@link #elements}. */
    default void writeHash(Map<Bytes, Bytes> fields) throws IOException {
        ElementWriter hash = elements(ValueType.HASH);
        for (Map.Entry<Bytes, Bytes> field : fields.entrySet()) {
            hash.put(field.getKey(), field.getValue());
        }
    }

    /** Starts a list, set, sorted set, hash, array or path hash. */
    ElementWriter elements(ValueType type) throws IOException;

    /** Starts a stream. */
    StreamWriter stream() throws IOException;

    /** Takes the unread value of a reader's current key, of any type, as it is stored. */
    void copyValue(RdbReader reader) throws IOException;

    /**
     * Takes the value in a payload from {@code DUMP}, of any type.
     *
     * @throws RdbException if the payload is damaged or unsupported
     */
    void writePayload(Bytes payload) throws IOException;
}
