package dev.rangebox.benchmarks.workload;

/** What is asked of a box. Every answer is reduced to one number, so that it can be checked each time it is given. */
public enum Work {
    /** Every hit's document id. */
    COLLECT,
    /** The number of hits. */
    COUNT,
    /** The best {@link #PAGE} hits by the last axis, in order. */
    TOP,
    /** Every hit that also has a term of 1 document in 10,000. */
    RARE,
    /** Every hit that also has a term of 30% of the documents. */
    COMMON,
    /** Elasticsearch's default search: the first {@link #PAGE} hits, and a total that is exact up to 10,000. */
    SEARCH;

    public static final int PAGE = 10;
    public static final int TOTAL_HITS_LIMIT = 10_000;

    /** Adds a document to the digest of a set: the sum holds both how many there are and which. */
    public static long addToSet(long digest, int doc) {
        return digest + doc + (1L << 44);
    }

    /** Adds a document to the digest of a list, where order matters. */
    public static long addToList(long digest, int doc) {
        return digest * 0x9E3779B97F4A7C15L + doc + 1;
    }
}
