package io.rdbkit.converter.reshape;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.Source;
import io.rdbkit.reader.UsageException;
import io.rdbkit.reader.decode.Limits;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Reads a {@code nodes.conf}, or the output of {@code CLUSTER NODES}, which has the same lines:
 *
 * <pre>
 * id  ip:port@bus-port,hostname  flags  master's-id  ping  pong  epoch  link  slots...
 * </pre>
 *
 * A slot in brackets is on the move, and counts for the node that lists it without.
 */
public final class ClusterNodes {
    private static final int MAX_BYTES = 16 << 20;
    private static final int FIRST_SLOT_FIELD = 8;
    private static final Pattern RANGE = Pattern.compile("(\\d{1,5})(?:-(\\d{1,5}))?");
    private static final Pattern MOVING_SLOT = Pattern.compile("\\[\\d+-[<>]-\\w+]");
    private static final Pattern ADDRESS = Pattern.compile("([\\w.:-]*):(\\d+)(?:[@,].*)?");

    /** Besides comments and a server's own variables, the line on which the command was typed, and a bare prompt. */
    private static final Pattern NO_NODE = Pattern.compile("(?i)|#.*|vars .*|.*\\bcluster nodes|\\S+>");

    private record Master(String id, String address, BitSet slots) {}

    private ClusterNodes() {}

    public static SlotDivision read(Source source) throws IOException {
        List<Master> masters = new ArrayList<>();
        int number = 0;
        for (String line : text(source).lines().toList()) {
            number++;
            String words = line.replaceAll("[\\h\\uFEFF]+", " ").strip().replaceFirst("^txt:", "");
            if (!NO_NODE.matcher(words).matches()) {
                masters.add(parse(words.split(" ", -1), source + ", line " + number));
            }
        }
        masters.removeIf(master -> master.slots.isEmpty());
        if (masters.isEmpty()) {
            throw new UsageException(
                    source
                            + " has no master with slots. Give the nodes.conf, or the output of CLUSTER NODES, of a cluster that has been created.");
        }
        masters.sort(Comparator.comparingInt(master -> master.slots.nextSetBit(0)));
        SlotDivision division = new SlotDivision();
        Set<String> addresses = new HashSet<>();
        for (Master master : masters) {
            // A node that has met no other does not know its address, and a failed one may have left its own to a new
            // one.
            boolean isNamed = !master.address.startsWith("-") && addresses.add(master.address);
            division.add(isNamed ? master.address : master.id, master.slots);
        }
        return division;
    }

    private static String text(Source source) throws IOException {
        if (source.path().filter(Files::isDirectory).isPresent()) {
            throw new UsageException(source + " is a folder. Name the nodes.conf in it.");
        }
        byte[] bytes;
        try (InputStream in = source.openStored()) {
            bytes = in.readNBytes(MAX_BYTES + 1);
        }
        if (bytes.length > MAX_BYTES) {
            throw new UsageException(source + " is too large for a list of cluster nodes.");
        }
        // PowerShell saves a command's output as UTF-16.
        int start = bytes.length < 2 ? -1 : (bytes[0] & 0xFF) << 8 | (bytes[1] & 0xFF);
        return new String(bytes, start == 0xFFFE || start == 0xFEFF ? StandardCharsets.UTF_16 : UTF_8);
    }

    private static Master parse(String[] fields, String place) {
        Matcher address = ADDRESS.matcher(fields.length < FIRST_SLOT_FIELD ? "" : fields[1]);
        if (!address.matches() || !fields[0].matches("\\w{1,64}") || !fields[7].matches("(?i)(dis)?connected")) {
            throw fault(place, "a node as in nodes.conf or CLUSTER NODES", String.join(" ", fields));
        }
        BitSet slots = new BitSet();
        for (int i = FIRST_SLOT_FIELD; i < fields.length; i++) {
            if (MOVING_SLOT.matcher(fields[i]).matches()) {
                continue;
            }
            Matcher range = RANGE.matcher(fields[i]);
            int first = range.matches() ? Integer.parseInt(range.group(1)) : -1;
            int last = first >= 0 && range.group(2) != null ? Integer.parseInt(range.group(2)) : first;
            if (first < 0 || last < first || last >= Limits.SLOT_COUNT) {
                throw fault(place, "slots from 0 to 16383, such as 0-5460", fields[i]);
            }
            slots.set(first, last + 1);
        }
        return new Master(fields[0], address.group(1).replace(':', '_') + "-" + address.group(2), slots);
    }

    private static UsageException fault(String place, String expected, String found) {
        return new UsageException(place + ": expected " + expected + ", found \""
                + Bytes.of(found).abbreviate(80) + "\".");
    }
}
