package dev.rangebox.benchmarks.workload;

/** Random subsets of the documents, independent of each other and of the coordinates. */
public enum Mark {
    DELETED(0.05, 1),
    RARE(0.0001, 2),
    COMMON(0.3, 3);

    private final double share;
    private final long threshold;
    private final long salt;

    Mark(double share, long salt) {
        this.share = share;
        this.threshold = (long) (share * (1L << 32));
        this.salt = salt << 32;
    }

    public double share() {
        return share;
    }

    public boolean has(int doc) {
        return mask(doc) != 0;
    }

    /** All ones for a document of the subset, and otherwise zero. */
    long mask(int doc) {
        long hash = (salt + doc) * 0x9E3779B97F4A7C15L;
        hash = (hash ^ (hash >>> 32)) * 0xD6E8FEB86659FD93L;
        hash = (hash ^ (hash >>> 32)) * 0xD6E8FEB86659FD93L;
        return ((hash >>> 32) - threshold) >> 63;
    }
}
