package io.rdbkit.replay.value;

import java.util.Arrays;

/**
 * Runs of bytes, appended to pages of up to 64 KiB. A run is a {@link Varint} of twice its length, plus one if it has
 * been freed, and then its bytes: {@code 04 68 69} is "hi". A longer run has a page to itself. An address is a page's
 * number and, in the low 16 bits, an offset.
 *
 * <p>Freed runs stay where they are until a third of the bytes are wasted, and the subclass then copies the others to
 * new pages. A value extends this class and does not hold one, as that saves an object for each key.
 */
class Arena {
    /** In place of an address: there is no such run. */
    public static final long NONE = -1;

    private static final int PAGE_BITS = 16;
    private static final int PAGE_SIZE = 1 << PAGE_BITS;
    private static final byte[] NO_BYTES = {};
    private static final byte[][] NO_PAGES = {};

    /** Each of these is exactly as long as its runs. */
    private byte[][] closedPages = NO_PAGES;

    private int closedCount;
    private byte[] openPage = NO_BYTES;
    private int openSize;

    /** The live bytes less twice the freed ones. */
    private long balance;

    /** Adds a run for the caller to fill. */
    final long allocate(int length) {
        int size = Varint.size(length << 1) + length;
        if (size > openPage.length - openSize) {
            makeRoom(size);
        }
        long address = (long) closedCount << PAGE_BITS | openSize;
        Varint.write(length << 1, openPage, openSize);
        openSize += size;
        balance += size;
        return address;
    }

    final long append(Slice bytes) {
        long address = allocate(bytes.size());
        bytes.copyTo(openPage, openSize - bytes.size());
        return address;
    }

    private void makeRoom(int size) {
        if (size <= PAGE_SIZE - openSize) {
            openPage = Arrays.copyOf(openPage, withSlack(openSize + size));
            return;
        }
        if (openSize > 0) {
            if (closedCount == closedPages.length) {
                closedPages = Arrays.copyOf(closedPages, Math.max(2, 2 * closedCount));
            }
            closedPages[closedCount++] = openSize > PAGE_SIZE ? openPage : Arrays.copyOf(openPage, openSize);
        }
        openPage = new byte[Math.max(size, PAGE_SIZE)];
        openSize = 0;
    }

    private static int withSlack(int size) {
        return Math.min(PAGE_SIZE, (size + size / 4 + 7) & ~7);
    }

    /** Lets an empty arena fill a spare array of under a page, which saves growing step by step. */
    final void borrow(byte[] spare) {
        openPage = spare;
    }

    /** Ends a {@linkplain #borrow loan}, keeping room for an element or so. */
    final void giveBack() {
        if (openSize < PAGE_SIZE) {
            openPage = Arrays.copyOf(openPage, Math.min(PAGE_SIZE, openSize + 40));
        }
    }

    final byte[] page(long address) {
        int number = (int) (address >>> PAGE_BITS);
        return number == closedCount ? openPage : closedPages[number];
    }

    static int offset(long address) {
        return (int) address & (PAGE_SIZE - 1);
    }

    final Slice run(long address) {
        byte[] page = page(address);
        int header = Varint.read(page, offset(address));
        return new Slice(page, offset(address) + Varint.size(header), header >>> 1);
    }

    final boolean isFreed(long address) {
        return (page(address)[offset(address)] & 1) != 0;
    }

    final void free(long address) {
        byte[] page = page(address);
        int header = Varint.read(page, offset(address));
        page[offset(address)] |= 1;
        balance -= 3L * (Varint.size(header) + (header >>> 1));
    }

    /** The oldest run that is live, or {@link #NONE}. */
    public final long first() {
        return liveFrom(0, 0);
    }

    /** The next run that is live, or {@link #NONE}. */
    public final long next(long address) {
        int header = Varint.read(page(address), offset(address));
        return liveFrom((int) (address >>> PAGE_BITS), offset(address) + Varint.size(header) + (header >>> 1));
    }

    private long liveFrom(int pageNumber, int start) {
        int at = start;
        for (int number = pageNumber; number <= closedCount; number++, at = 0) {
            byte[] page = number == closedCount ? openPage : closedPages[number];
            for (int end = number == closedCount ? openSize : page.length; at < end; ) {
                int header = Varint.read(page, at);
                if ((header & 1) == 0) {
                    return (long) number << PAGE_BITS | at;
                }
                at += Varint.size(header) + (header >>> 1);
            }
        }
        return NONE;
    }

    /** How many bytes the runs take, if they all lie in the page of address 0, or else -1. */
    final int sizeOfOnlyPage() {
        return closedCount == 0 ? openSize : -1;
    }

    final boolean isWasteful() {
        return balance < 0;
    }

    /** Empties this arena, and returns another that has its runs at their old addresses. */
    final Arena takeRuns() {
        Arena taken = new Arena();
        taken.closedPages = closedPages;
        taken.closedCount = closedCount;
        taken.openPage = openPage;
        taken.openSize = openSize;
        openPage = new byte[closedCount > 0 ? 0 : Math.min(openSize, PAGE_SIZE) * 3 / 4];
        closedPages = NO_PAGES;
        closedCount = 0;
        openSize = 0;
        balance = 0;
        return taken;
    }

    /** Lets go of the page before this address's, so that a copy in order does not need twice the memory. */
    final void dropPageBefore(long address) {
        int number = (int) (address >>> PAGE_BITS);
        if (number > 0) {
            closedPages[number - 1] = NO_BYTES;
        }
    }
}
