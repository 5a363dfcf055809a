package dev.rangebox.batch;

/** How dominance problems are solved, also inside closest pairs and spanning trees. All give the same answers. */
public enum Method {
    /** The method that measures faster, which at every size measured is {@link #DIVIDE_AND_CONQUER}. */
    AUTO,
    /** Classic divide and conquer, ending in sweeps and bit masks. */
    DIVIDE_AND_CONQUER,
    /** The shallow cuttings of Theorems 4.4 and 4.5, and the appendix's test for {@link Batch#anyDominance}. */
    PAPER
}
