package dev.rangebox.benchmarks.workload;

/** How an index is cut into segments. */
public enum Layout {
    /** One segment, nothing deleted. */
    ONE,
    /** Twenty equal segments with 5% of the documents deleted. */
    TWENTY;

    public int segments() {
        return this == ONE ? 1 : 20;
    }

    public boolean isLive(int doc) {
        return this == ONE || !Mark.DELETED.has(doc);
    }
}
