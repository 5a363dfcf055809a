package dev.rangebox.batch;

/**
 * The sizes at which one algorithm hands over to another. Tests shrink them to reach every part on small inputs.
 *
 * @param direct a side with at most this many points is compared with the other side directly
 * @param masks a dominance problem of at most this many points is solved by bit masks
 * @param leaf the most points in a leaf of the spanning tree's split tree
 */
record Tuning(int direct, int masks, int leaf) {
    static final Tuning DEFAULT = new Tuning(8, 2048, 16);
}
