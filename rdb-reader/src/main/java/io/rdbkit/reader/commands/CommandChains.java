package io.rdbkit.reader.commands;

import io.rdbkit.encodings.internal.Endian;
import java.util.Arrays;

/**
 * Short sequences of small commands, kept in memory with their numbers, times and databases. A chain is known by
 * a long: its size in bytes, over the address of its last command. Once it is filled, any thread may read it,
 * with a {@link Cursor} of its own.
 */
public final class CommandChains {
    /** The chain of no commands. */
    public static final long EMPTY = 0;

    /** What {@link #append} returns for a chain that would be too long, or when there is no more room. */
    public static final long REFUSED = -1;

    private static final int MAX_CHAIN_BYTES = 2048;
    private static final int PAGE_BITS = 16;
    private static final int PAGE_SIZE = 1 << PAGE_BITS;

    // A command is these fields, and then each argument after its 16-bit length.
    private static final int PREVIOUS = 0;
    private static final int DATABASE = 4;
    private static final int NUMBER = 8;
    private static final int TIME = 16;
    private static final int COUNT = 24;
    private static final int HEADER_SIZE = 26;

    /** The first is never used, so that no address is {@link #EMPTY}. */
    private final byte[][] pages;

    private int lastPage;
    private int pageEnd = PAGE_SIZE;

    /** Takes up to this many bytes, which are rounded up to a page and must be under 2 GiB. */
    public CommandChains(long maxBytes) {
        pages = new byte[1 + (int) ((maxBytes + PAGE_SIZE - 1) >> PAGE_BITS)][];
    }

    /** Returns the chain with a copy of this command at its end, or {@link #REFUSED}. Its arguments must be in memory. */
    public long append(long chain, Command command) {
        long size = HEADER_SIZE;
        for (int index = 0; index < command.count; index++) {
            size += 2L + command.length(index);
        }
        long chainBytes = size + (chain >>> Integer.SIZE);
        if (chainBytes > MAX_CHAIN_BYTES || (size > PAGE_SIZE - pageEnd && !addPage())) {
            return REFUSED;
        }
        byte[] page = pages[lastPage];
        int start = pageEnd;
        Endian.putIntLe(page, start + PREVIOUS, (int) chain);
        Endian.putIntLe(page, start + DATABASE, command.database);
        Endian.putLongLe(page, start + NUMBER, command.number);
        Endian.putLongLe(page, start + TIME, command.timeSeconds);
        Endian.putShortLe(page, start + COUNT, command.count);
        pageEnd += HEADER_SIZE;
        for (int index = 0; index < command.count; index++) {
            int length = command.length(index);
            Endian.putShortLe(page, pageEnd, length);
            System.arraycopy(command.array, command.start(index), page, pageEnd + 2, length);
            pageEnd += 2 + length;
        }
        return chainBytes << Integer.SIZE | lastPage << PAGE_BITS | start;
    }

    private boolean addPage() {
        if (lastPage + 1 == pages.length) {
            return false;
        }
        pages[++lastPage] = new byte[PAGE_SIZE];
        pageEnd = 0;
        return true;
    }

    private byte[] page(int address) {
        return pages[address >>> PAGE_BITS];
    }

    private static int offset(int address) {
        return address & (PAGE_SIZE - 1);
    }

    /** Walks one chain after another, each from its first command. */
    public final class Cursor {
        private final Command command = new Command();
        private final CommandNames names = new CommandNames();

        /** The commands that are left, the next one last. */
        private int[] addresses = new int[8];

        private int count;

        public void begin(long chain) {
            count = 0;
            for (int at = (int) chain; at != EMPTY; at = Endian.getIntLe(page(at), offset(at) + PREVIOUS)) {
                if (count == addresses.length) {
                    addresses = Arrays.copyOf(addresses, 2 * count);
                }
                addresses[count++] = at;
            }
        }

        public boolean hasNext() {
            return count > 0;
        }

        /** The next command, borrowed until the one after. It has no place in a file, and cannot be written or copied. */
        public Command next() {
            byte[] page = page(addresses[--count]);
            int start = offset(addresses[count]);
            command.array = page;
            command.database = Endian.getIntLe(page, start + DATABASE);
            command.number = Endian.getLongLe(page, start + NUMBER);
            command.timeSeconds = Endian.getLongLe(page, start + TIME);
            command.count = 0;
            int at = start + HEADER_SIZE;
            for (int left = Endian.getShortLe(page, start + COUNT); left > 0; left--) {
                int length = Endian.getShortLe(page, at);
                command.add(at + 2, length);
                at += 2 + length;
            }
            command.name = names.of(page, command.start(0), command.length(0));
            return command;
        }
    }
}
