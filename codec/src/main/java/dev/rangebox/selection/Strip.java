package dev.rangebox.selection;

import dev.rangebox.succinct.RankColumn;
import dev.rangebox.table.Checkpoints;
import dev.rangebox.table.CodeColumn;
import java.io.IOException;
import org.apache.lucene.internal.hppc.IntObjectHashMap;
import org.jspecify.annotations.Nullable;

/**
 * The rows, or the combinations of some checkpoints, that are being worked on: at most a zone's worth. It starts as a
 * run that is narrowed by masks, and may then be turned into a list. Each thread has one, which holds all scratch arrays.
 */
public final class Strip {
    public static final int SIZE = CodeColumn.ZONE;
    static final int WORDS = SIZE / Long.SIZE;

    private static final ThreadLocal<Strip> OWN = ThreadLocal.withInitial(Strip::new);

    /** Which entries of the run are still in. */
    public final long[] masks = new long[WORDS];

    /** The place of each entry's cell, which is zero for one that is out. */
    public final int[] places = new int[SIZE];

    /** How many rows each entry stands for, if they are {@link #weighted}. */
    public final int[] weights = new int[SIZE];

    public final long[] cells = new long[SIZE];
    public final long[] numbers = new long[SIZE];
    public final double[] reals = new double[SIZE];

    public int start;
    public int count;
    public int words;
    public boolean weighted;

    /** Whether every entry is at place one. */
    public boolean onePlace;

    private final int[] listed = new int[SIZE];
    private final int[] codes = new int[SIZE];
    private final long[] keys = new long[SIZE];
    private boolean isListed;
    private int codesOf;
    private int keysOf;
    private @Nullable Checkpoints combinations;
    private @Nullable IntObjectHashMap<int[]> held;

    private Strip() {}

    public static Strip ofThread() {
        return OWN.get();
    }

    /** Starts on a run of rows, or of combinations if there are checkpoints. All are in. */
    public void startRun(int from, int size, @Nullable Checkpoints checkpoints) {
        reset(from, size);
        combinations = checkpoints;
        words = RankColumn.fill(masks, size);
    }

    /** Starts on weighted entries whose codes are held by column. */
    public void startHeld(int from, int size, IntObjectHashMap<int[]> codesByColumn) {
        reset(from, size);
        held = codesByColumn;
        weighted = true;
    }

    /** Lets go of what belongs to a search. */
    public void release() {
        reset(0, 0);
    }

    private void reset(int from, int size) {
        start = from;
        count = size;
        isListed = false;
        weighted = false;
        onePlace = false;
        combinations = null;
        held = null;
        codesOf = -1;
        keysOf = -1;
    }

    /** Whether the entries are a run of rows, whose columns can compare 64 codes at once. */
    boolean isOfRows() {
        return combinations == null;
    }

    public static int bitCount(long[] bits, int words) {
        int count = 0;
        for (int word = 0; word < words; word++) {
            count += Long.bitCount(bits[word]);
        }
        return count;
    }

    /** Keeps only the rows that are in. */
    public void list() {
        int size = 0;
        for (int word = 0; word < words; word++) {
            int base = start + word * Long.SIZE;
            for (long bits = masks[word]; bits != 0; bits &= bits - 1) {
                listed[size++] = base + Long.numberOfTrailingZeros(bits);
            }
        }
        count = size;
        isListed = true;
        codesOf = -1;
    }

    /** Gives place zero to the entries of the run that are out. */
    public void clearPlaces() {
        for (int word = 0; word < words; word++) {
            for (long bits = ~masks[word]; bits != 0; bits &= bits - 1) {
                places[word * Long.SIZE + Long.numberOfTrailingZeros(bits)] = 0;
            }
        }
    }

    public int row(int entry) {
        return isListed ? listed[entry] : start + entry;
    }

    /** The code of each entry in a column, until the next call. */
    public int[] codes(int column, CodeColumn values) throws IOException {
        if (codesOf == column) {
            return codes;
        } else if (held != null) {
            System.arraycopy(held.get(column), start, codes, 0, count);
        } else if (combinations != null) {
            combinations.readCodes(column, start, count, codes);
        } else if (isListed) {
            values.gather(listed, count, codes);
        } else {
            values.read(start, count, codes);
        }
        codesOf = column;
        return codes;
    }

    /** The key of each entry in a column without lists, or zero where it has none, until the next call. */
    public long[] keys(int column, CodeColumn values) throws IOException {
        if (keysOf != column) {
            values.keys(codes(column, values), count, keys);
            keysOf = column;
        }
        return keys;
    }
}
