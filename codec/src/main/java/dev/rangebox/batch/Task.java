package dev.rangebox.batch;

/** The kinds of work whose memory {@link Batch#workingBytes} bounds. */
public enum Task {
    /** Maxima or minima. */
    MAXIMA,
    /** Dominance pairs and both kinds of emptiness. Also enclosure pairs, with two dimensions for each axis. */
    DOMINANCE,
    /** The closest pair. */
    CLOSEST_PAIR,
    /** The minimum spanning tree. */
    SPANNING_TREE
}
