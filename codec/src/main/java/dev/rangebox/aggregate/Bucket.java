package dev.rangebox.aggregate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A set of documents, with the results of its {@link Summary}. */
public final class Bucket {
    private static final Totals[] NO_TOTALS = new Totals[0];

    private final Object key;
    private final Totals[] totals;
    private final List<Map<Object, Bucket>> splits;
    private long @Nullable [] unlisted;
    long count;

    /** Whether it is not worth splitting further. */
    boolean dropped;

    /** The bucket of no documents. */
    public Bucket(Object key, Summary summary) {
        this.key = key;
        totals = summary.measures().isEmpty()
                ? NO_TOTALS
                : new Totals[summary.measures().size()];
        Arrays.setAll(totals, measure -> new Totals());
        splits = summary.splits().isEmpty()
                ? List.of()
                : new ArrayList<>(summary.splits().size());
        for (int split = 0; split < summary.splits().size(); split++) {
            splits.add(new HashMap<>());
        }
    }

    /** The key that its {@link Grouping} gave it. */
    public Object key() {
        return key;
    }

    /** The number of its documents. */
    public long count() {
        return count;
    }

    /** The result of one of the summary's measures. */
    public Totals totals(int measure) {
        return totals[measure];
    }

    /** The buckets of one of the summary's splits that have a document, by key and in no order. */
    public Map<Object, Bucket> buckets(int split) {
        return Collections.unmodifiableMap(splits.get(split));
    }

    /** The documents of the buckets that a split left out for its {@link Summary.Split#mostFrequent}. */
    public long unlisted(int split) {
        return unlisted == null ? 0 : unlisted[split];
    }

    void addUnlisted(int split, long documents) {
        if (unlisted == null) {
            unlisted = new long[splits.size()];
        }
        unlisted[split] += documents;
    }

    Map<Object, Bucket> children(int split) {
        return splits.get(split);
    }
}
