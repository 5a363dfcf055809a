package dev.rangebox.succinct;

import dev.rangebox.io.Damage;
import dev.rangebox.io.Loads;
import dev.rangebox.io.Memory;
import dev.rangebox.io.Output;
import java.io.IOException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Predecessor search over sorted 64-bit keys that are stored whole. Ties are allowed.
 *
 * <p>Samples of the keys narrow the search to one short run. They are either an {@link XFastTrie} over every 64th key,
 * for O(lg lg U) probes, or another of these over every 16th, for O(lg n) probes on fewer cache lines.
 *
 * <p>Header: the number of keys, their address, and the headers of the sampled keys and of the trie, or -1.
 */
public final class SortedLongs {
    private static final int SIZE = 0;
    private static final int KEYS = 1;
    private static final int SAMPLES = 2;
    private static final int TRIE = 3;

    private static final int SAMPLE_SHIFT = 4;
    private static final int TRIE_SHIFT = 6;
    private static final int MAX_UNSAMPLED = 64;

    private final int size;
    private final long keysAt;
    private final @Nullable SortedLongs samples;
    private final @Nullable XFastTrie trie;

    /** The structure with the given header. */
    public SortedLongs(Memory memory, long header) throws IOException {
        size = memory.intField(header, SIZE);
        keysAt = memory.field(header, KEYS);
        long samplesAt = memory.field(header, SAMPLES);
        long trieAt = memory.field(header, TRIE);
        samples = samplesAt < 0 ? null : new SortedLongs(memory, Damage.checkPart(samplesAt, header));
        trie = trieAt < 0 ? null : XFastTrie.read(memory, trieAt, Long.SIZE);
    }

    /** Writes the first {@code size} keys, with a trie if asked and there are many, and returns the header. */
    public static long write(Output out, long[] keys, int size, boolean withTrie) throws IOException {
        long samplesAt = -1;
        long trieAt = -1;
        if (withTrie && size > MAX_UNSAMPLED << SAMPLE_SHIFT) {
            long[] sampled = sample(keys, size, TRIE_SHIFT);
            trieAt = XFastTrie.write(out, sampled, sampled.length, Long.SIZE);
        } else if (size > MAX_UNSAMPLED) {
            long[] sampled = sample(keys, size, SAMPLE_SHIFT);
            samplesAt = write(out, sampled, sampled.length, false);
        }
        return out.header(size, out.longs(keys, size), samplesAt, trieAt);
    }

    /** The last key of each whole run of {@code 2^shift}. */
    private static long[] sample(long[] keys, int size, int shift) {
        long[] sampled = new long[size >>> shift];
        for (int i = 0; i < sampled.length; i++) {
            sampled[i] = keys[((i + 1) << shift) - 1];
        }
        return sampled;
    }

    /** The number of keys. */
    public int size() {
        return size;
    }

    /** The key at an index. */
    public long get(Memory memory, int index) throws IOException {
        return memory.field(keysAt, index);
    }

    /** How many keys are less than the given one. */
    public int countBelow(Memory memory, long key) throws IOException {
        return countBelow(memory, key, samples == null ? 0 : samples.countBelow(memory, key));
    }

    /** How many levels of samples there are above these keys. */
    int levelsAbove() {
        return samples == null ? 0 : 1 + samples.levelsAbove();
    }

    /** The samples so many levels up, or these keys for zero. */
    SortedLongs level(int up) {
        SortedLongs level = this;
        for (; up > 0; up--) {
            level = Objects.requireNonNull(level.samples);
        }
        return level;
    }

    /** Asks for the keys that are left to search once so many samples are known to be less. */
    void load(Loads loads, Memory memory, int samplesBelow) {
        long at = keysAt + ((long) samplesBelow << SAMPLE_SHIFT) * Long.BYTES;
        loads.add(memory, at, ((1L << SAMPLE_SHIFT) - 1) * Long.BYTES);
    }

    /** How many keys are less than one, given how many of the samples are, if there is such a level. */
    int countBelow(Memory memory, long key, int samplesBelow) throws IOException {
        int from = 0;
        int length = size;
        if (trie != null) {
            from = trie.countBelow(memory, key) << TRIE_SHIFT;
            length = Math.min(size - from, (1 << TRIE_SHIFT) - 1);
        } else if (samples != null) {
            from = samplesBelow << SAMPLE_SHIFT;
            length = Math.min(size - from, (1 << SAMPLE_SHIFT) - 1);
        }
        for (; length > 1; length -= length >>> 1) {
            int half = length >>> 1;
            from += half & lessMask(get(memory, from + half - 1), key);
        }
        return length == 1 ? from - lessMask(get(memory, from), key) : from;
    }

    /** All ones if {@code a < b} and zero otherwise, with no branch to mispredict and no overflow. */
    private static int lessMask(long a, long b) {
        long difference = a - b;
        return (int) ((difference ^ ((a ^ b) & (difference ^ a))) >> 63);
    }
}
