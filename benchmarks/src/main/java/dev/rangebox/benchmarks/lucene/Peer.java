package dev.rangebox.benchmarks.lucene;

import dev.rangebox.benchmarks.workload.Layout;
import dev.rangebox.benchmarks.workload.Work;
import dev.rangebox.format.Profile;

/** The ways to answer a box. */
enum Peer {
    /** A filter of one {@code LongField} range for each axis, which is what Elasticsearch runs. */
    BOOL,
    /** One multi-dimensional {@code LongPoint}. Joined with a term, it may check doc values instead. */
    BKD,
    /** The same tree, counting whole subtrees by their size, which Lucene does only in one dimension. */
    BKD_COUNT,
    /** The PH-tree, on the heap. It gives its hits in any order and has no segments. */
    PHTREE,
    COMPACT,
    BALANCED,
    GUARANTEED;

    boolean isRangeBox() {
        return this == COMPACT || this == BALANCED || this == GUARANTEED;
    }

    Profile profile() {
        return Profile.valueOf(name());
    }

    boolean takes(int axes) {
        return !isRangeBox() || axes <= profile().maxAxes();
    }

    boolean does(Layout layout, Work work) {
        return switch (this) {
            case BKD_COUNT -> layout == Layout.ONE && work == Work.COUNT;
            case PHTREE -> layout == Layout.ONE && (work == Work.COUNT || work == Work.COLLECT);
            default -> true;
        };
    }
}
