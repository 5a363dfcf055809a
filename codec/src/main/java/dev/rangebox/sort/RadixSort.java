package dev.rangebox.sort;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.function.IntConsumer;
import org.apache.lucene.util.IORunnable;
import org.apache.lucene.util.NumericUtils;

/**
 * Stable radix sorts of entries: longs with an index in the low 31 bits and up to 32 bits of a key above it.
 *
 * <p>Takes linear time and 16 bytes an entry. The array that a sort returns is lent until the next sort.
 */
public final class RadixSort {
    private static final int INDEX_BITS = 31;
    private static final int KEY_BITS = 32;

    /** A prefix has this many bits beyond lg n, so that few keys share one. */
    private static final int SPARE_BITS = 10;

    private static final int MAX_DIGIT_BITS = 11;
    private static final int LEADING_BITS = 8;
    private static final int CACHED = 1 << 16;
    private static final int INSERTION_LIMIT = 24;
    private static final long TIED = 1L << INDEX_BITS;

    private final IntConsumer progress;
    private final int[] counts = new int[1 << MAX_DIGIT_BITS];
    private long[] entries = {};
    private long[] spare = {};

    /** @param progress is told the size of each range before it is sorted, and may cancel by throwing */
    public RadixSort(IntConsumer progress) {
        this.progress = progress;
    }

    public static int index(long entry) {
        return (int) entry & Integer.MAX_VALUE;
    }

    /** Whether an entry from {@link #byKeys} equals the one before it in every column of the sort. */
    public static boolean tied(long entry) {
        return (entry & TIED) != 0;
    }

    /** The end of the group of equal entries that starts at {@code from}. */
    public static int endOfTies(long[] sorted, int from, int size) {
        int end = from + 1;
        while (end < size && tied(sorted[end])) {
            end++;
        }
        return end;
    }

    /** The number of bits that an unsigned value needs. */
    public static int bits(long value) {
        return Long.SIZE - Long.numberOfLeadingZeros(value);
    }

    /** Replaces each count by the sum of the counts up to and including it. */
    public static void accumulate(int[] counts) {
        for (int i = 1; i < counts.length; i++) {
            counts[i] += counts[i - 1];
        }
    }

    /** The positions of one range, in the order of their ranks, which are not negative. */
    public long[] byRank(int[] ranks, int from, int to) {
        return byRank(ranks, from, to, 0, 0);
    }

    /** The positions of two ranges, the first before the second, in the order of their ranks. */
    public long[] byRank(int[] ranks, int from, int to, int secondFrom, int secondTo) {
        int size = to - from + secondTo - secondFrom;
        reserve(size);
        int min = Math.min(min(ranks, from, to), min(ranks, secondFrom, secondTo));
        sort(0, size, bits(pack(ranks, from, to, min, 0) | pack(ranks, secondFrom, secondTo, min, to - from)));
        return entries;
    }

    private static int min(int[] values, int from, int to) {
        int min = Integer.MAX_VALUE;
        for (int i = from; i < to; i++) {
            min = Math.min(min, values[i]);
        }
        return min;
    }

    /** Returns the union of the bits of the keys. */
    private int pack(int[] ranks, int from, int to, int min, int at) {
        long[] target = entries;
        int union = 0;
        for (int i = from; i < to; i++) {
            target[at + i - from] = (long) (ranks[i] - min) << INDEX_BITS | i;
            union |= ranks[i] - min;
        }
        return union;
    }

    /** The rows in the lexicographic order of the axes from {@code firstAxis} to {@code lastAxis}, ties marked. */
    public long[] byKeys(SortKeys[] columns, int firstAxis, int lastAxis, int[] rows, int from, int to) {
        reserve(to - from);
        for (int i = from; i < to; i++) {
            entries[i - from] = rows[i];
        }
        if (to - from > 1) {
            refine(columns, firstAxis, lastAxis, 0, to - from, true);
        }
        return entries;
    }

    /**
     * Sorts the first {@code count} keys in place, and moves each one's value, which is not negative, with it.
     *
     * @param check runs now and then, and may cancel by throwing
     */
    public static void sortWithValues(long[] keys, int[] values, int count, IORunnable check) throws IOException {
        long min = Long.MAX_VALUE;
        long max = Long.MIN_VALUE;
        boolean sorted = true;
        for (int i = 0; i < count; i++) {
            sorted &= keys[i] >= max;
            min = Math.min(min, keys[i]);
            max = Math.max(max, keys[i]);
        }
        if (sorted) {
            return;
        }
        RadixSort sort = new RadixSort(size -> checkIfLarge(size, check));
        sort.reserve(count);
        try {
            if (bits(max - min) <= KEY_BITS) {
                sort.sortNarrow(keys, values, count, min, bits(max - min));
            } else {
                sort.sortWide(keys, values, count);
            }
        } catch (UncheckedIOException e) {
            throw e.getCause();
        }
    }

    private static void checkIfLarge(int size, IORunnable check) {
        try {
            if (size > INSERTION_LIMIT) {
                check.run();
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** An entry holds a whole key and its value, so nothing has to be fetched afterwards. */
    private void sortNarrow(long[] keys, int[] values, int count, long min, int keyBits) {
        long[] all = entries;
        for (int i = 0; i < count; i++) {
            all[i] = (keys[i] - min) << INDEX_BITS | values[i];
        }
        sort(0, count, keyBits);
        for (int i = 0; i < count; i++) {
            keys[i] = min + (all[i] >>> INDEX_BITS);
            values[i] = index(all[i]);
        }
    }

    private void sortWide(long[] keys, int[] values, int count) {
        long[] all = entries;
        Arrays.setAll(all, row -> row);
        refine(new SortKeys[] {row -> keys[row]}, 0, 0, 0, count, true);
        long[] sortedKeys = spare;
        for (int i = 0; i < count; i++) {
            sortedKeys[i] = keys[index(all[i])];
            all[i] = values[index(all[i])];
        }
        System.arraycopy(sortedKeys, 0, keys, 0, count);
        for (int i = 0; i < count; i++) {
            values[i] = (int) all[i];
        }
    }

    /** Sorts a range of rows in place by one axis. */
    public void sortRows(SortKeys[] columns, int axis, int[] rows, int from, int to) {
        long[] sorted = byKeys(columns, axis, axis, rows, from, to);
        for (int i = from; i < to; i++) {
            rows[i] = index(sorted[i - from]);
        }
    }

    /**
     * Sorts by a prefix of the keys, then each group that the prefix does not tell apart.
     *
     * @param fresh whether this is the first prefix on its axis
     */
    private void refine(SortKeys[] columns, int axis, int lastAxis, int from, int to, boolean fresh) {
        SortKeys column = columns[axis];
        long[] all = entries;
        long[] keys = spare;
        long min = Long.MAX_VALUE;
        long max = Long.MIN_VALUE;
        for (int i = from; i < to; i++) {
            long key = column.key(index(all[i]));
            keys[i] = key;
            min = Math.min(min, key);
            max = Math.max(max, key);
        }
        int differing = bits(max - min);
        int used = Math.min(differing, Math.min(KEY_BITS, bits(to - from) + SPARE_BITS));
        int dropped = differing - used;
        // The leading bits of doubles go to signs and exponents that few keys have, so their values tell more apart.
        double scale = fresh && dropped > 0 && !column.isInteger()
                ? ((1L << used) - 1) / (NumericUtils.sortableLongToDouble(max) - NumericUtils.sortableLongToDouble(min))
                : 0;
        if (scale > 0 && scale < Double.POSITIVE_INFINITY) {
            double least = NumericUtils.sortableLongToDouble(min);
            for (int i = from; i < to; i++) {
                all[i] = (long) ((NumericUtils.sortableLongToDouble(keys[i]) - least) * scale) << INDEX_BITS
                        | index(all[i]);
            }
        } else {
            for (int i = from; i < to; i++) {
                all[i] = ((keys[i] - min) >>> dropped) << INDEX_BITS | index(all[i]);
            }
        }
        sort(from, to, used);
        int start = from;
        while (start < to) {
            long prefix = all[start] >>> INDEX_BITS;
            all[start] = index(all[start]);
            int end = start + 1;
            for (; end < to && all[end] >>> INDEX_BITS == prefix; end++) {
                all[end] = index(all[end]) | TIED;
            }
            if (end - start > 1 && (dropped > 0 || axis < lastAxis)) {
                refine(columns, dropped > 0 ? axis : axis + 1, lastAxis, start, end, dropped == 0);
            }
            start = end;
        }
    }

    private void reserve(int size) {
        if (entries.length < size) {
            entries = new long[size];
            spare = new long[size];
        }
    }

    private void sort(int from, int to, int keyBits) {
        sort(false, from, to, keyBits);
    }

    /** Sorts a range by the low bits of its keys, from one of the two arrays into {@link #entries}. */
    private void sort(boolean inSpare, int from, int to, int keyBits) {
        long[] source = inSpare ? spare : entries;
        long[] target = inSpare ? entries : spare;
        int size = to - from;
        progress.accept(size);
        if (size > CACHED && keyBits > MAX_DIGIT_BITS) {
            // A pass over the leading digit leaves buckets that are sorted within the cache.
            int rest = keyBits - LEADING_BITS;
            distribute(source, target, from, to, INDEX_BITS + rest, (1 << LEADING_BITS) - 1);
            int start = from;
            for (int end : Arrays.copyOf(counts, 1 << LEADING_BITS)) {
                if (end > start) {
                    sort(!inSpare, start, end, rest);
                }
                start = end;
            }
            return;
        }
        int passes = size <= INSERTION_LIMIT ? 0 : Math.ceilDiv(keyBits, Math.min(MAX_DIGIT_BITS, bits(size)));
        for (int pass = 0; pass < passes; pass++) {
            int width = Math.ceilDiv(keyBits, passes);
            distribute(source, target, from, to, INDEX_BITS + pass * width, (1 << width) - 1);
            long[] filled = target;
            target = source;
            source = filled;
        }
        if (inSpare == (passes % 2 == 0)) {
            System.arraycopy(source, from, entries, from, size);
        }
        if (size <= INSERTION_LIMIT) {
            insertionSort(from, to);
        }
    }

    private void distribute(long[] source, long[] target, int from, int to, int shift, int mask) {
        int[] next = counts;
        Arrays.fill(next, 0, mask + 1, 0);
        for (int i = from; i < to; i++) {
            next[(int) (source[i] >>> shift) & mask]++;
        }
        int start = from;
        for (int digit = 0; digit <= mask; digit++) {
            int count = next[digit];
            next[digit] = start;
            start += count;
        }
        for (int i = from; i < to; i++) {
            long entry = source[i];
            target[next[(int) (entry >>> shift) & mask]++] = entry;
        }
    }

    private void insertionSort(int from, int to) {
        long[] all = entries;
        for (int i = from + 1; i < to; i++) {
            long entry = all[i];
            int at = i;
            for (; at > from && all[at - 1] >>> INDEX_BITS > entry >>> INDEX_BITS; at--) {
                all[at] = all[at - 1];
            }
            all[at] = entry;
        }
    }
}
