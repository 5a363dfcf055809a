package dev.rangebox.batch.problem;

/**
 * The sizes at which one algorithm hands over to another. Tests shrink them to reach every part on small inputs.
 *
 * @param direct a subset with at most this many points is compared with the other directly
 * @param masks divide and conquer solves a problem of at most this many points by bit masks
 * @param cuts how often divide and conquer cuts a problem that a sweep could report on, before it sweeps
 * @param leaf the most points in a leaf of the spanning tree's split tree
 * @param few the most points that need no cutting
 * @param spacing the K of Theorem 4.5, the paper's 2^√w: one input in K is sampled
 * @param packed the most points that are located by word packing
 */
public record Tuning(int direct, int masks, int cuts, int leaf, int few, int spacing, int packed) {
    public static final Tuning DEFAULT = new Tuning(8, 2048, 10, 16, 256, 64, 4095);
}
