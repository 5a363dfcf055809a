package dev.rangebox.benchmarks.workload;

/** How an index is cut into segments. */
public enum Layout {
    /** One segment, nothing deleted. */
    ONE,
    /** Twenty equal segments with 5% of the documents deleted. */
    TWENTY,
    /** One segment with 5% of the documents deleted. */
    DELETED;

    public int segments() {
        return this == TWENTY ? 20 : 1;
    }

    public boolean isLive(int doc) {
        return this == ONE || !Mark.DELETED.has(doc);
    }
}
