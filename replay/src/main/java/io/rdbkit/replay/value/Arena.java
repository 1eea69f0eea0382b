package io.rdbkit.replay.value;

import java.util.Arrays;

/**
 * Runs of bytes, appended to pages of up to 64 KiB. A run is a {@link Varint} of twice its length, plus one if it has
 * been freed, and then its bytes: {@code 04 68 69} is "hi". A longer run has a page to itself. An address is a page's
 * number and, in the low 16 bits, an offset.
 *
 * <p>Freed runs stay where they are until they are too many, and the subclass then copies the others to
 * the front. A value extends this class and does not hold one, as that saves an object for each key.
 */
class Arena {
    /** In place of an address: there is no such run. */
    public static final long NONE = -1;

    private static final int PAGE_BITS = 16;
    private static final int PAGE_SIZE = 1 << PAGE_BITS;
    private static final byte[] NO_BYTES = {};
    private static final byte[][] NO_PAGES = {};

    /** The longest run whose length takes one byte. Freed ones pad a page to its end. */
    private static final int MAX_SHORT_RUN = 63;

    private static final int MAX_PADDING = PAGE_SIZE / 16;
    private static final int ROOM_FOR_AN_ELEMENT = 48;

    /** Runs fill each of these to its end. The places after the open page's may hold pages that wait to be used again. */
    private byte[][] closedPages = NO_PAGES;

    private int closedCount;
    private byte[] openPage = NO_BYTES;
    private int openSize;

    /** The live bytes, less the freed ones times {@link #liveBytesForEachFreed()}. */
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
            closeOpenPage();
        }
        byte[] used = closedCount < closedPages.length ? closedPages[closedCount] : null;
        openPage = used != null && size <= used.length ? used : new byte[Math.max(size, PAGE_SIZE)];
        openSize = 0;
    }

    private void closeOpenPage() {
        if (closedCount + 2 >= closedPages.length) {
            closedPages = Arrays.copyOf(closedPages, 2 * closedCount + 3);
        }
        // An array of under a page may be on loan.
        if (openPage.length < PAGE_SIZE || openPage.length - openSize > MAX_PADDING) {
            openPage = Arrays.copyOf(openPage, openSize);
        }
        for (int at = openSize; at < openPage.length; at += 1 + MAX_SHORT_RUN) {
            openPage[at] = (byte) (Math.min(openPage.length - at - 1, MAX_SHORT_RUN) << 1 | 1);
        }
        closedPages[closedCount++] = openPage;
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
            openPage = Arrays.copyOf(openPage, Math.min(PAGE_SIZE, openSize + ROOM_FOR_AN_ELEMENT));
        }
    }

    /** Gives an empty arena a copy of some live runs, of under a page in all. */
    final void adoptRuns(Slice runs) {
        openPage = new byte[runs.size() + ROOM_FOR_AN_ELEMENT];
        openSize = runs.copyTo(openPage, 0);
        balance = openSize;
    }

    /** Copies the live runs of an arena with one page, and returns the offset after them. */
    final int copyLiveRunsTo(byte[] target, int start) {
        if (balance == openSize) {
            System.arraycopy(openPage, 0, target, start, openSize);
            return start + openSize;
        }
        int end = start;
        for (long address = first(); address != NONE; address = next(address)) {
            end = copyRunTo(address, target, end);
        }
        return end;
    }

    final int copyRunTo(long address, byte[] target, int at) {
        Slice run = run(address);
        return run.copyTo(target, Varint.write(run.size() << 1, target, at));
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
        balance -= (liveBytesForEachFreed() + 1L) * (Varint.size(header) + (header >>> 1));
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

    /** Below this many, the arena is wasteful. More saves memory, and costs more copying. */
    int liveBytesForEachFreed() {
        return 2;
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

    /** Copies the live runs in their order. Each page that has been read is written again, so this leaves no garbage. */
    final void compact() {
        Arena old = takeRuns();
        if (old.closedCount > 0) {
            closedPages = new byte[old.closedCount + 2][];
        }
        int recycled = 0;
        int nextPlace = 0;
        for (long live = old.first(); live != NONE; live = old.next(live)) {
            for (; recycled < live >>> PAGE_BITS; recycled++) {
                nextPlace = Math.max(nextPlace, closedCount + 1);
                if (old.closedPages[recycled].length == PAGE_SIZE && nextPlace < closedPages.length) {
                    closedPages[nextPlace++] = old.closedPages[recycled];
                }
                old.closedPages[recycled] = NO_BYTES;
            }
            append(old.run(live));
        }
    }
}
