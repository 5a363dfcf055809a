package dev.rangebox.succinct;

import dev.rangebox.io.Memory;
import dev.rangebox.io.Output;
import java.io.IOException;

/**
 * Counts the symbols of a range of values in any prefix of a sequence over at most 256 symbols, in constant time.
 *
 * <p>It is Lemma 2.3 for a wide tree node, made to count any symbols and not only the one at the index, which is what
 * lets the tree count a box. It keeps one byte a symbol, and at every checkpoint the number of earlier symbols below
 * each value: 16-bit counts relative to 32-bit ones taken every 65,536 symbols. A query compares the symbols between
 * the index and the nearest checkpoint, 64 at a time.
 *
 * <p>Header: length, alphabet size, log of the checkpoint distance, and the addresses of the symbols, the 16-bit rows
 * and the 32-bit rows. Entry c of a row counts the symbols below c + 1.
 */
public record ByteRank(int length, int alphabet, int checkpointShift, long symbolsAt, long nearAt, long farAt)
        implements SymbolRank {
    private static final int LENGTH = 0;
    private static final int ALPHABET = 1;
    private static final int CHECKPOINT_SHIFT = 2;
    private static final int SYMBOLS = 3;
    private static final int NEAR_ROWS = 4;
    private static final int FAR_ROWS = 5;

    private static final int FAR_SHIFT = 16;

    /** Writes a sequence with a checkpoint every {@code 2^checkpointShift} symbols, and returns the header. */
    public static long write(Output out, byte[] symbols, int length, int alphabet, int checkpointShift)
            throws IOException {
        long symbolsAt = out.startArray(length);
        for (int i = 0; i < length; i++) {
            out.putByte(symbols[i]);
        }
        int[] far = new int[((length >>> FAR_SHIFT) + 1) * alphabet];
        int[] seen = new int[256];
        long nearAt = out.startArray((long) (length >>> checkpointShift) * alphabet * Short.BYTES);
        for (int start = 0; start <= length; start += 1 << checkpointShift) {
            int farRow = (start >>> FAR_SHIFT) * alphabet;
            boolean startsFarRow = start % (1 << FAR_SHIFT) == 0;
            for (int symbol = 0, below = 0; symbol < alphabet; symbol++) {
                below += seen[symbol];
                if (startsFarRow) {
                    far[farRow + symbol] = below;
                }
                out.putShort(below - far[farRow + symbol]);
            }
            for (int i = start, end = Math.min(length, start + (1 << checkpointShift)); i < end; i++) {
                seen[symbols[i] & 0xFF]++;
            }
        }
        return out.header(length, alphabet, checkpointShift, symbolsAt, nearAt, out.ints(far, far.length));
    }

    /** The structure with the given header. */
    public static ByteRank read(Memory memory, long header) throws IOException {
        return new ByteRank(
                memory.intField(header, LENGTH),
                memory.intField(header, ALPHABET),
                memory.intField(header, CHECKPOINT_SHIFT),
                memory.field(header, SYMBOLS),
                memory.field(header, NEAR_ROWS),
                memory.field(header, FAR_ROWS));
    }

    @Override
    public int symbol(Memory memory, int index) throws IOException {
        return memory.getByte(symbolsAt + index);
    }

    @Override
    public int rank(Memory memory, int end, int min, int limit) throws IOException {
        int checkpoint = Math.min(end + (1 << checkpointShift >>> 1), length) >>> checkpointShift;
        int position = checkpoint << checkpointShift;
        int counted = below(memory, checkpoint, limit) - below(memory, checkpoint, min);
        int between = count(memory, Math.min(position, end), Math.max(position, end), min, limit);
        return position <= end ? counted + between : counted - between;
    }

    @Override
    public long matches(Memory memory, int from, int min, int limit) throws IOException {
        return memory.bytesBetween(symbolsAt + from, min, limit - 1);
    }

    /** Counts the symbols of a range of values between two indexes by comparing them all. */
    public int count(Memory memory, int from, int to, int min, int limit) throws IOException {
        int count = 0;
        for (int i = from; i < to; i += Long.SIZE) {
            count += Long.bitCount(matches(memory, i, min, limit) & Memory.firstLanes(to - i));
        }
        return count;
    }

    private int below(Memory memory, int checkpoint, int symbol) throws IOException {
        if (symbol == 0) {
            return 0;
        }
        long farRow = (long) checkpoint >>> (FAR_SHIFT - checkpointShift);
        return memory.getInt(farAt + (farRow * alphabet + symbol - 1) * Integer.BYTES)
                + memory.getShort(nearAt + ((long) checkpoint * alphabet + symbol - 1) * Short.BYTES);
    }
}
