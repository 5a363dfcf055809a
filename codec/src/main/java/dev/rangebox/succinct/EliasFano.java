package dev.rangebox.succinct;

import dev.rangebox.io.Memory;
import dev.rangebox.io.Output;
import java.io.IOException;

/**
 * At most 64 sorted values in the code of Elias and Fano, which takes four bits less for each than packing them does.
 *
 * <p>It has no header. Of its first 128 bits, value i sets the one at i plus its high six bits. The low bits of the
 * values follow, packed.
 */
record EliasFano(long at, int lowBits) {
    private static final int FIRST_WORD = 0;
    private static final int SECOND_WORD = 1;

    private static final long EACH_BYTE = 0x0101010101010101L;
    private static final long TOP_BITS = EACH_BYTE << (Byte.SIZE - 1);

    /** For each byte, the positions of its set bits. */
    private static final byte[] IN_BYTE = positionsInBytes();

    static final int HIGH_BITS = 6;

    /** Writes the first {@code count} values, each of which has at most {@code lowBits} + 6 bits. */
    static void write(Output out, long[] values, int count, int lowBits) throws IOException {
        long first = 0;
        long second = 0;
        for (int i = 0; i < count; i++) {
            int bit = i + (int) (values[i] >>> lowBits);
            first |= bit < Long.SIZE ? 1L << bit : 0;
            second |= bit < Long.SIZE ? 0 : 1L << bit;
        }
        out.putLong(first);
        out.putLong(second);
        for (int i = 0; i < count; i++) {
            out.putBits(values[i] & ((1L << lowBits) - 1), lowBits);
        }
        out.endBits();
    }

    long get(Memory memory, int index) throws IOException {
        long high = (long) select(memory.field(at, FIRST_WORD), memory.field(at, SECOND_WORD), index) - index;
        return high << lowBits | lows().getLong(memory, index);
    }

    /** How many of the {@code count} values are less than a target, which is not negative. */
    int countBelow(Memory memory, int count, long target) throws IOException {
        if (target >>> lowBits >= 1 << HIGH_BITS) {
            return count;
        }
        int high = (int) (target >>> lowBits);
        long first = ~memory.field(at, FIRST_WORD);
        long second = ~memory.field(at, SECOND_WORD);
        int from = high == 0 ? 0 : select(first, second, high - 1) + 1 - high;
        int to = select(first, second, high) - high;
        return lows().ceiling(memory, from, to, target & ((1L << lowBits) - 1));
    }

    private PackedArray lows() {
        return new PackedArray(at + 2 * Long.BYTES, lowBits);
    }

    /** The position of the set bit that has so many before it, among 128. It has no branch to mispredict. */
    private static int select(long first, long second, int before) {
        int inFirst = Long.bitCount(first);
        int pass = (inFirst - before - 1) >> 31;
        long word = first ^ ((first ^ second) & pass);
        int left = before - (inFirst & pass);
        // Each byte counts the set bits up to its own end.
        long sums = word - ((word >>> 1) & (0x55 * EACH_BYTE));
        sums = (sums & (0x33 * EACH_BYTE)) + ((sums >>> 2) & (0x33 * EACH_BYTE));
        sums = ((sums + (sums >>> 4)) & (0x0F * EACH_BYTE)) * EACH_BYTE;
        int skipped = Byte.SIZE * Long.bitCount((((left * EACH_BYTE) | TOP_BITS) - sums) & TOP_BITS);
        int inByte = (left - (int) ((sums << Byte.SIZE) >>> skipped)) & (Byte.SIZE - 1);
        return (Long.SIZE & pass) + skipped + IN_BYTE[((int) (word >>> skipped) & 0xFF) * Byte.SIZE + inByte];
    }

    private static byte[] positionsInBytes() {
        byte[] positions = new byte[Byte.SIZE << Byte.SIZE];
        for (int value = 0; value < 1 << Byte.SIZE; value++) {
            for (int rest = value, before = 0; rest != 0; rest &= rest - 1) {
                positions[value * Byte.SIZE + before++] = (byte) Integer.numberOfTrailingZeros(rest);
            }
        }
        return positions;
    }
}
