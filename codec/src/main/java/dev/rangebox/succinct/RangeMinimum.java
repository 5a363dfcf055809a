package dev.rangebox.succinct;

import dev.rangebox.io.Memory;
import dev.rangebox.io.Output;
import java.io.IOException;
import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import org.apache.lucene.util.ArrayUtil;

/**
 * Finds where the minimum of a range lies, without storing the keys.
 *
 * <p>Takes about 2.4 bits a key. Of equal keys, the leftmost wins. This is the first ingredient of Lemma 2.4.
 *
 * <p>The bits trace the stack that builds a Cartesian tree: a zero for each greater key popped, then a one for the key
 * pushed. The minimum of a range is the last of its keys that was pushed on the shallowest stack. Each block of 512
 * bits has its starting and its least depth, and a sparse table covers groups of 16 blocks. Finding a key's bit is a
 * binary search between sampled blocks, which takes constant time unless thousands of keys are popped at once, and
 * O(lg n) at worst. The rest takes constant time.
 *
 * <p>Header: the number of groups, and the addresses of the bits, the pairs of depths, the block of every 512th one,
 * and the rows of the table. Row r names the shallowest block of the 2^r groups from each group on.
 */
public record RangeMinimum(int groups, long bitsAt, long depthsAt, long samplesAt, long tableAt) {
    private static final int GROUPS = 0;
    private static final int BITS = 1;
    private static final int DEPTHS = 2;
    private static final int ONES = 3;
    private static final int TABLE = 4;

    private static final int BLOCK_SHIFT = 9;
    private static final int GROUP_SHIFT = 4;

    /** For each byte, the least depth before any of its bits, and the last bit with that depth before it. */
    private static final byte[] BYTE_LEAST = new byte[256];

    private static final byte[] BYTE_PLACE = new byte[256];

    static {
        for (int bits = 0; bits < 256; bits++) {
            for (int bit = 0, depth = 0; bit < Byte.SIZE; depth += 2 * (bits >>> bit++ & 1) - 1) {
                if (depth <= BYTE_LEAST[bits]) {
                    BYTE_LEAST[bits] = (byte) depth;
                    BYTE_PLACE[bits] = (byte) bit;
                }
            }
        }
    }

    /** Writes the index of {@code length} keys, and returns the header. */
    public static long write(Output out, IntUnaryOperator keys, int length) throws IOException {
        int blocks = ((2 * length) >>> BLOCK_SHIFT) + 1;
        long[] words = new long[blocks << (BLOCK_SHIFT - 6)];
        int[] samples = new int[(length >>> BLOCK_SHIFT) + 2];
        Arrays.fill(samples, blocks - 1);
        int[] stack = new int[16];
        for (int i = 0, depth = 0, bit = 0; i < length; i++, bit++) {
            int key = keys.applyAsInt(i);
            for (; depth > 0 && stack[depth - 1] > key; depth--) {
                bit++;
            }
            stack = ArrayUtil.grow(stack, depth + 1);
            stack[depth++] = key;
            words[bit >>> 6] |= 1L << bit;
            if (i % (1 << BLOCK_SHIFT) == 0) {
                samples[i >>> BLOCK_SHIFT] = bit >>> BLOCK_SHIFT;
            }
        }
        int[] depths = depths(words, blocks);
        int groups = blocks >>> GROUP_SHIFT;
        int[] table = table(depths, groups);
        return out.header(
                groups,
                out.longs(words, words.length),
                out.ints(depths, depths.length),
                out.ints(samples, samples.length),
                out.ints(table, table.length));
    }

    private static int[] depths(long[] words, int blocks) {
        int[] depths = new int[2 * blocks];
        for (int block = 0, depth = 0; block < blocks; block++) {
            int least = depth;
            depths[2 * block] = depth;
            for (int bit = block << BLOCK_SHIFT; bit < (block + 1) << BLOCK_SHIFT; bit += Byte.SIZE) {
                int bits = (int) (words[bit >>> 6] >>> bit) & 0xFF;
                least = Math.min(least, depth + BYTE_LEAST[bits]);
                depth += 2 * Integer.bitCount(bits) - Byte.SIZE;
            }
            depths[2 * block + 1] = least;
        }
        return depths;
    }

    private static int[] table(int[] depths, int groups) {
        int[] table = new int[groups * PackedArray.bitsFor(groups)];
        for (int block = 0; block < groups << GROUP_SHIFT; block++) {
            int group = block >>> GROUP_SHIFT;
            table[group] = block == group << GROUP_SHIFT ? block : shallower(depths, table[group], block);
        }
        for (int row = 1; 1 << row <= groups; row++) {
            for (int group = 0; group + (1 << row) <= groups; group++) {
                int halves = (row - 1) * groups + group;
                table[row * groups + group] = shallower(depths, table[halves], table[halves + (1 << (row - 1))]);
            }
        }
        return table;
    }

    private static int shallower(int[] depths, int left, int right) {
        return depths[2 * right + 1] <= depths[2 * left + 1] ? right : left;
    }

    /** The index with the given header. */
    public static RangeMinimum read(Memory memory, long header) throws IOException {
        return new RangeMinimum(
                memory.intField(header, GROUPS),
                memory.field(header, BITS),
                memory.field(header, DEPTHS),
                memory.field(header, ONES),
                memory.field(header, TABLE));
    }

    /** The index of the least key in a range that is not empty. */
    public int find(Memory memory, int from, int to) throws IOException {
        if (to - from == 1) {
            return from;
        }
        int first = select(memory, from);
        int last = select(memory, to - 1);
        int firstBlock = first >>> BLOCK_SHIFT;
        int lastBlock = last >>> BLOCK_SHIFT;
        long best = scan(memory, first, Math.min(last + 1, (firstBlock + 1) << BLOCK_SHIFT), 2 * from - first);
        if (lastBlock > firstBlock + 1) {
            int block = place(shallowestBlock(memory, firstBlock + 1, lastBlock));
            best = Math.min(best, scanBlock(memory, block, (block + 1) << BLOCK_SHIFT));
        }
        if (lastBlock > firstBlock) {
            best = Math.min(best, scanBlock(memory, lastBlock, last + 1));
        }
        // The depth is the ones less the zeros, and the position is their sum.
        return ((int) (best >> 32) + place(best)) / 2;
    }

    /** Packs a depth and a place so that the least is the shallowest and, of those, the last. */
    private static long candidate(int depth, int place) {
        return (long) depth << 32 | (Integer.MAX_VALUE - place);
    }

    private static int place(long candidate) {
        return Integer.MAX_VALUE - (int) candidate;
    }

    /** The position of the bit that pushes a key. */
    private int select(Memory memory, int index) throws IOException {
        long sample = samplesAt + (long) (index >>> BLOCK_SHIFT) * Integer.BYTES;
        int block = memory.getInt(sample);
        for (int last = memory.getInt(sample + Integer.BYTES); block < last; ) {
            int middle = last - ((last - block) >>> 1);
            if (onesBefore(memory, middle) <= index) {
                block = middle;
            } else {
                last = middle - 1;
            }
        }
        int skip = index - onesBefore(memory, block);
        for (int word = block << (BLOCK_SHIFT - 6); ; word++) {
            long bits = memory.field(bitsAt, word);
            if (skip < Long.bitCount(bits)) {
                return word * Long.SIZE + Long.numberOfTrailingZeros(Long.expand(1L << skip, bits));
            }
            skip -= Long.bitCount(bits);
        }
    }

    private int onesBefore(Memory memory, int block) throws IOException {
        return (memory.getInt(depthsAt + 8L * block) + (block << BLOCK_SHIFT)) / 2;
    }

    private long scanBlock(Memory memory, int block, int end) throws IOException {
        return scan(memory, block << BLOCK_SHIFT, end, memory.getInt(depthsAt + 8L * block));
    }

    private long scan(Memory memory, int from, int to, int depth) throws IOException {
        long best = Long.MAX_VALUE;
        long window = 0;
        for (int bit = from; bit < to; bit += Byte.SIZE, window >>>= Byte.SIZE) {
            if ((bit - from) % PackedArray.MAX_BITS == 0) {
                window = memory.getLong(bitsAt + (bit >>> 3)) >>> (bit & 7);
            }
            int bits = (int) window;
            // Ones from the last bit on only deepen the stack, so the places past the end cannot win.
            bits = (to - bit <= Byte.SIZE ? bits | -1 << (to - bit - 1) : bits) & 0xFF;
            best = Math.min(best, candidate(depth + BYTE_LEAST[bits], bit + BYTE_PLACE[bits]));
            depth += 2 * Integer.bitCount(bits) - Byte.SIZE;
        }
        return best;
    }

    private long shallowestBlock(Memory memory, int from, int to) throws IOException {
        int firstGroup = Math.ceilDiv(from, 1 << GROUP_SHIFT);
        int endGroup = to >>> GROUP_SHIFT;
        if (firstGroup >= endGroup) {
            return amongBlocks(memory, from, to);
        }
        int row = PackedArray.bitsFor(endGroup - firstGroup) - 1;
        long rowAt = tableAt + (long) row * groups * Integer.BYTES;
        int left = memory.getInt(rowAt + (long) firstGroup * Integer.BYTES);
        int right = memory.getInt(rowAt + (long) (endGroup - (1 << row)) * Integer.BYTES);
        return Math.min(
                Math.min(amongBlocks(memory, from, firstGroup << GROUP_SHIFT), amongBlocks(memory, left, left + 1)),
                Math.min(amongBlocks(memory, right, right + 1), amongBlocks(memory, endGroup << GROUP_SHIFT, to)));
    }

    private long amongBlocks(Memory memory, int from, int to) throws IOException {
        long best = Long.MAX_VALUE;
        for (int block = from; block < to; block++) {
            best = Math.min(best, candidate(memory.getInt(depthsAt + 8L * block + Integer.BYTES), block));
        }
        return best;
    }
}
