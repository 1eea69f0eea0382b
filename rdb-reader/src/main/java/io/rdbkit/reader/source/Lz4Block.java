package io.rdbkit.reader.source;

/**
 * One LZ4 block: sequences of a token, literals, and a copy of earlier output. The token's high half counts the literals
 * and its low half the copy's length less 4; after a 15, bytes are added until one is not 255. The copy's distance is two
 * little-endian bytes. The last sequence has no copy. {@code 11 61 01 00 10 62} is {@code aaaaaab}.
 */
final class Lz4Block {
    private static final int MIN_COPY = 4;
    private static final int EXTENDED = 15;

    private Lz4Block() {}

    /**
     * Expands into {@code output} from {@code start} up to {@code limit}. Copies may reach back to index 0.
     *
     * @return the end of the output, or, if the block is cut or damaged, the complement of the end of what came before
     */
    static int expand(byte[] block, int size, byte[] output, int start, int limit) {
        int in = 0;
        int out = start;
        while (in < size) {
            int token = block[in++] & 0xFF;
            // A block has at most 4 Mi bytes that add 255 each, so neither count can overflow.
            int literals = token >>> 4;
            for (int more = literals == EXTENDED ? 255 : 0; more == 255 && in < size; literals += more) {
                more = block[in++] & 0xFF;
            }
            int present = Math.min(literals, size - in);
            if (present > limit - out) {
                break;
            }
            System.arraycopy(block, in, output, out, present);
            in += present;
            out += present;
            if (size - in < 2) {
                return in == size && present == literals ? out : ~out;
            }
            int distance = (block[in] & 0xFF) | (block[in + 1] & 0xFF) << 8;
            in += 2;
            int length = token & EXTENDED;
            for (int more = length == EXTENDED ? 255 : 0; more == 255 && in < size; length += more) {
                more = block[in++] & 0xFF;
            }
            length += MIN_COPY;
            if (distance == 0 || distance > out || length > limit - out) {
                break;
            }
            // A copy that overlaps its own output repeats it, so each pass can take twice as much.
            for (int from = out - distance, end = out + length; out < end; ) {
                int step = Math.min(end - out, out - from);
                System.arraycopy(output, from, output, out, step);
                out += step;
            }
        }
        return ~out;
    }
}
