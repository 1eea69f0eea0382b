package io.rdbkit.converter.edit;

import io.rdbkit.converter.report.Note;
import io.rdbkit.converter.report.Tally;
import io.rdbkit.reader.ByteView;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.KeyFilter;
import io.rdbkit.reader.KeyHeader;
import io.rdbkit.reader.buffer.OutputBuffer;
import io.rdbkit.reader.decode.HashSlot;
import io.rdbkit.reader.decode.RdbString;
import io.rdbkit.reader.decode.RecordDecoder;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Replaces the longest prefix that fits a name. Several threads use it at once. */
public final class PrefixRules {
    private static final class Rule {
        final byte[] from;
        final byte[] to;

        /** Any worker may set it, and it is read once they have all ended. */
        boolean isUsed;

        Rule(Bytes from, Bytes to) {
            this.from = from.toByteArray();
            this.to = to.toByteArray();
        }
    }

    /** Longest first. */
    private final Rule[] rules;

    PrefixRules(Map<Bytes, Bytes> prefixes) {
        List<Rule> sorted = new ArrayList<>();
        // A prefix sorts before whatever it starts, so the reverse order tries the longest first.
        for (Map.Entry<Bytes, Bytes> rule :
                new TreeMap<>(prefixes).descendingMap().entrySet()) {
            sorted.add(new Rule(rule.getKey(), rule.getValue()));
        }
        rules = sorted.toArray(new Rule[0]);
    }

    /** Only adding one prefix to every name is sure to keep different names apart. */
    static boolean mayJoin(Map<Bytes, Bytes> prefixes) {
        return prefixes.size() > (prefixes.containsKey(Bytes.of("")) ? 1 : 0);
    }

    /** The keys that will be in one of these cluster slots once they have been renamed. */
    public static KeyFilter inSlotsOnceRenamed(BitSet slots, Map<Bytes, Bytes> prefixes) {
        PrefixRules rules = new PrefixRules(prefixes);
        return key -> slots.get(rules.slotOf(key));
    }

    private int slotOf(KeyHeader key) {
        ByteView old = key.key();
        Rule rule = ruleFor(old);
        if (rule == null) {
            return key.slot();
        }
        int restLength = (int) old.length() - rule.from.length;
        byte[] name = Arrays.copyOf(rule.to, rule.to.length + restLength);
        System.arraycopy(old.array(), old.offset() + rule.from.length, name, rule.to.length, restLength);
        return HashSlot.of(name, 0, name.length);
    }

    private @Nullable Rule ruleFor(ByteView name) {
        for (Rule rule : rules) {
            if (startsWith(name, rule.from)) {
                return rule;
            }
        }
        return null;
    }

    /** Whether a name starts with some rule's replacement. */
    boolean mayHaveMade(ByteView name) {
        for (Rule rule : rules) {
            if (startsWith(name, rule.to)) {
                return true;
            }
        }
        return false;
    }

    private static boolean startsWith(ByteView name, byte[] prefix) {
        return name.length() >= prefix.length
                && Arrays.equals(name.array(), name.offset(), name.offset() + prefix.length, prefix, 0, prefix.length);
    }

    /** If a rule fits the current key, renames it, using {@code buffer} and {@code name} until the next record. */
    boolean rename(RecordDecoder key, OutputBuffer buffer, RdbString name) throws IOException {
        RdbString old = key.key();
        Rule rule = ruleFor(old);
        if (rule == null) {
            return false;
        }
        if (!rule.isUsed) {
            rule.isUsed = true;
        }
        if (Arrays.equals(rule.from, rule.to)) {
            return false;
        }
        buffer.setSize(0);
        buffer.write(rule.to, 0, rule.to.length);
        buffer.write(old.array(), old.offset() + rule.from.length, (int) old.length() - rule.from.length);
        name.set(buffer.array(), 0, buffer.size());
        key.rename(name);
        return true;
    }

    void noteUnused(Tally tally) {
        for (Rule rule : rules) {
            if (!rule.isUsed && rule.from.length > 0) {
                tally.note(
                        Note.NOTHING_MATCHED,
                        "the prefix " + Bytes.of(rule.from).quoted());
            }
        }
    }
}
