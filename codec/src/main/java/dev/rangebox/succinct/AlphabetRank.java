package dev.rangebox.succinct;

import dev.rangebox.io.Memory;
import dev.rangebox.io.Output;
import java.io.IOException;

/**
 * Tells, for an index into a sequence, how many earlier symbols equal the one there. Takes O(lg Σ) bits a symbol for
 * an alphabet of any size Σ, and two probes. This is Lemma 2.3, and one of these is a level of skip pointers.
 *
 * <p>A checkpoint every 32 Σ symbols holds each symbol's count, and each entry holds its symbol in the low bits and,
 * above them, its count since the checkpoint. The paper treats very small alphabets apart to save the five extra bits;
 * {@link BitVector} does so here for two symbols only.
 *
 * <p>Header: the bits of a symbol, the handle of the entries, and the address of the checkpoints.
 */
public record AlphabetRank(int symbolBits, PackedArray entries, long checkpointsAt) {
    private static final int SYMBOL_BITS = 0;
    private static final int ENTRIES = 1;
    private static final int CHECKPOINTS = 2;

    /** Entries are 31-bit integers that hold a symbol and a count of five more bits. */
    public static final int MAX_SYMBOL_BITS = 13;

    private static final int SPACING_BITS = 5;

    /** Writes the first {@code length} symbols, overwrites them, and returns the header. */
    public static long write(Output out, int[] symbols, int length, int symbolBits) throws IOException {
        if (symbolBits > MAX_SYMBOL_BITS) {
            throw new IllegalArgumentException("symbols of " + symbolBits + " bits are too wide");
        }
        int alphabet = 1 << symbolBits;
        int spacing = alphabet << SPACING_BITS;
        int[] before = new int[alphabet];
        int[] since = new int[alphabet];
        long checkpointsAt = out.startArray(length / Byte.SIZE);
        for (int start = 0; start < length; start += spacing) {
            for (int symbol = 0; symbol < alphabet; symbol++) {
                before[symbol] += since[symbol];
                since[symbol] = 0;
                out.putInt(before[symbol]);
            }
            for (int i = start, end = Math.min(length, start + spacing); i < end; i++) {
                symbols[i] |= since[symbols[i]]++ << symbolBits;
            }
        }
        return out.header(symbolBits, PackedArray.write(out, symbols, length), checkpointsAt);
    }

    /** The structure with the given header. */
    public static AlphabetRank read(Memory memory, long header) throws IOException {
        return new AlphabetRank(
                memory.intField(header, SYMBOL_BITS),
                PackedArray.of(memory.field(header, ENTRIES)),
                memory.field(header, CHECKPOINTS));
    }

    /** The symbol at an index. */
    public int symbol(Memory memory, int index) throws IOException {
        return entries.get(memory, index) & ((1 << symbolBits) - 1);
    }

    /** How many symbols before an index equal the one at it. */
    public int rank(Memory memory, int index) throws IOException {
        int entry = entries.get(memory, index);
        long row = (long) (index >>> (symbolBits + SPACING_BITS)) << symbolBits;
        int symbol = entry & ((1 << symbolBits) - 1);
        return memory.getInt(checkpointsAt + (row + symbol) * Integer.BYTES) + (entry >>> symbolBits);
    }
}
