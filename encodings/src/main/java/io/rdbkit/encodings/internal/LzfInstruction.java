package io.rdbkit.encodings.internal;

/**
 * What one LZF instruction says, for showing it. Only {@link LzfExpander} tells whether it is sound.
 *
 * @param byteCount how many bytes it adds to the output
 * @param distance how far back a copy starts, or 0 for literal bytes
 */
public record LzfInstruction(int byteCount, int distance) {
    /** The size of the instruction that starts with this byte. */
    public static int sizeOf(int control) {
        return control < 32 ? control + 2 : control < 0xE0 ? 2 : 3;
    }

    /** Describes the instruction at the start of the array. */
    public static LzfInstruction of(byte[] bytes) {
        int control = bytes[0] & 0xFF;
        if (control < 32) {
            return new LzfInstruction(control + 1, 0);
        }
        int size = sizeOf(control);
        return new LzfInstruction(
                (control >> 5) + 2 + (size == 3 ? bytes[1] & 0xFF : 0),
                ((control & 0x1F) << 8) + (bytes[size - 1] & 0xFF) + 1);
    }
}
