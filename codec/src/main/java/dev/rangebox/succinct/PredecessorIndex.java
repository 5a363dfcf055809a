package dev.rangebox.succinct;

import dev.rangebox.io.Memory;
import dev.rangebox.io.Output;
import java.io.IOException;
import java.util.function.IntToLongFunction;

/**
 * Predecessor search over distinct, sorted, non-negative keys that it does not store. It takes O(lg w) bits a key,
 * O(lg w) probes, and one look at a key through an oracle. This is the second ingredient of Lemma 2.4.
 *
 * <p>Every 32nd key is sampled. For the others it keeps only the highest bit in which each differs from the one before,
 * which is a blind trie of the bucket. Descending that trie finds a key with the longest common prefix, and that one
 * key tells on which side of which subtree the query falls.
 *
 * <p>Header: the number of keys, the header of the samples, and the address of the bytes of differing bits.
 */
public record PredecessorIndex(int size, SortedLongs samples, long splitsAt) {
    private static final int SIZE = 0;
    private static final int SAMPLES = 1;
    private static final int SPLITS = 2;

    private static final int BUCKET = 32;

    /** Gives the key at an index. */
    public interface Oracle {
        long key(int index) throws IOException;
    }

    /** Writes the index of {@code size} keys, and returns the header. */
    public static long write(Output out, IntToLongFunction keys, int size) throws IOException {
        long[] samples = new long[Math.ceilDiv(size, BUCKET)];
        long splitsAt = out.startArray(size);
        long previous = 0;
        for (int i = 0; i < size; i++) {
            long key = keys.applyAsLong(i);
            if (i % BUCKET == 0) {
                samples[i / BUCKET] = key;
            }
            out.putByte(split(previous, key));
            previous = key;
        }
        return out.header(size, SortedLongs.write(out, samples, samples.length, true), splitsAt);
    }

    /** The index with the given header. */
    public static PredecessorIndex read(Memory memory, long header) throws IOException {
        return new PredecessorIndex(
                memory.intField(header, SIZE),
                new SortedLongs(memory, memory.field(header, SAMPLES)),
                memory.field(header, SPLITS));
    }

    private static int split(long a, long b) {
        return PackedArray.bitsFor(a ^ b) - 1;
    }

    /** How many keys are less than the given non-negative one. */
    public int countBelow(Memory memory, long key, Oracle oracle) throws IOException {
        int from = (samples.countBelow(memory, key) - 1) * BUCKET;
        if (from < 0) {
            return 0;
        }
        int to = Math.min(size, from + BUCKET);
        int nearest = from;
        // Having gone left at a bit, pass over the lower splits of the subtree on its right.
        for (int i = from + 1, wentLeftAt = -1; i < to; i++) {
            int split = memory.getByte(splitsAt + i);
            if (split > wentLeftAt) {
                boolean right = (key >>> split & 1) != 0;
                nearest = right ? i : nearest;
                wentLeftAt = right ? -1 : split;
            }
        }
        long nearestKey = oracle.key(nearest);
        int differs = split(nearestKey, key);
        if (nearestKey < key) {
            do {
                nearest++;
            } while (nearest < to && memory.getByte(splitsAt + nearest) < differs);
        } else {
            while (nearest > from && memory.getByte(splitsAt + nearest) < differs) {
                nearest--;
            }
        }
        return nearest;
    }
}
