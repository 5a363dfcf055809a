package dev.rangebox.succinct;

import dev.rangebox.io.Memory;
import dev.rangebox.io.Output;
import java.io.IOException;

/**
 * Counts the ones in any prefix of a bit vector, in constant time and 8/7 bits a bit. This is the rank structure that
 * section 2.1 of the paper follows one pointer with.
 *
 * <p>Each 64-byte line holds the number of ones before it and then seven words, so a query touches one line. It has no
 * header: its address is that of its first line.
 */
public record BitVector(long at) implements SymbolRank {
    private static final int WORDS_IN_LINE = 7;

    /** Writes the first {@code length} bits of the words, and returns the address. */
    public static long write(Output out, long[] words, int length) throws IOException {
        int used = Math.ceilDiv(length, Long.SIZE);
        long at = out.startArray((long) used * Long.BYTES);
        long ones = 0;
        // One word more than needed lets a query end at the length.
        for (int word = 0; word <= used; word++) {
            if (word % WORDS_IN_LINE == 0) {
                out.putLong(ones);
            }
            long bits = word < used ? words[word] & Memory.firstLanes(length - word * Long.SIZE) : 0;
            out.putLong(bits);
            ones += Long.bitCount(bits);
        }
        return at;
    }

    /** The number of ones among the first {@code end} bits. */
    public int ones(Memory memory, int end) throws IOException {
        int word = end >>> 6;
        long line = at + (long) (word / WORDS_IN_LINE) * 64;
        int ones = memory.getInt(line);
        int whole = word % WORDS_IN_LINE;
        for (int i = 1; i <= whole; i++) {
            ones += Long.bitCount(memory.field(line, i));
        }
        return ones + Long.bitCount(memory.field(line, whole + 1) & ((1L << end) - 1));
    }

    /** Bits {@code 64 * index} and on. */
    public long word(Memory memory, int index) throws IOException {
        return memory.field(at, index + index / WORDS_IN_LINE + 1);
    }

    @Override
    public int symbol(Memory memory, int index) throws IOException {
        return (int) (word(memory, index >>> 6) >>> index) & 1;
    }

    @Override
    public int rank(Memory memory, int end, int min, int limit) throws IOException {
        if (limit - min == 2) {
            return end;
        }
        int ones = ones(memory, end);
        return min == 1 ? ones : end - ones;
    }

    @Override
    public long matches(Memory memory, int from, int min, int limit) throws IOException {
        if (limit - min == 2) {
            return -1L;
        }
        long ones = word(memory, from >>> 6) >>> from | word(memory, (from >>> 6) + 1) << 1 << ~from;
        return min == 1 ? ones : ~ones;
    }
}
