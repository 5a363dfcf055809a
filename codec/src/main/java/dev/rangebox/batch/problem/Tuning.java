package dev.rangebox.batch.problem;

import dev.rangebox.sort.RadixSort;

/**
 * The sizes at which one algorithm hands over to another. Tests shrink them to reach every part on small inputs.
 *
 * @param direct a subset with at most this many points is compared with the other directly
 * @param masks divide and conquer solves a problem of at most this many points by bit masks
 * @param cuts how often divide and conquer cuts a problem that a sweep could report on, before it sweeps
 * @param leaf the most points in a leaf of the spanning tree's split tree
 * @param few the most points that need no cutting
 * @param maxSpacing the greatest K of Theorem 4.5: 2^√w for a whole word
 * @param packed the most points that are located by word packing
 */
public record Tuning(int direct, int masks, int cuts, int leaf, int few, int maxSpacing, int packed) {
    public static final Tuning DEFAULT = new Tuning(8, 2048, 10, 16, 256, 256, 4095);

    /**
     * The K of Theorem 4.5 for so many points: one input in K is sampled. The paper sets K = 2^√w with w = Θ(lg n). Here
     * w = 2 lg n, so K is 64 from 2^12 points, 128 from 2^18 and 256 from 2^24.
     */
    public int spacing(int size) {
        return Math.min(maxSpacing, 1 << (int) Math.ceil(Math.sqrt(2.0 * RadixSort.bits(size))));
    }
}
