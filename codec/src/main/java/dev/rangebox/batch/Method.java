package dev.rangebox.batch;

/** How dominance problems are solved. Every method gives the same answers. */
public enum Method {
    /** The method that measures faster. */
    AUTO,
    /** Classic divide and conquer, ending in sweeps and bit masks. */
    DIVIDE_AND_CONQUER
}
