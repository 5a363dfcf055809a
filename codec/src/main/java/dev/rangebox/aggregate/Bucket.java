package dev.rangebox.aggregate;

import dev.rangebox.summary.Group;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** A set of documents, with the results of its {@link Summary}. */
public final class Bucket {
    final Group group;
    private final Map<Integer, Map<Object, Bucket>> splits = new ConcurrentHashMap<>();

    Bucket(Group group) {
        this.group = group;
    }

    /** The bucket of no documents. */
    public Bucket(Object key, Summary summary) {
        this(new Group(key, summary.breakdown()));
    }

    /** The key that its {@link Grouping} gave it. */
    public Object key() {
        return group.key();
    }

    /** The number of its documents. */
    public long count() {
        return group.count();
    }

    /** The result of one of the summary's measures. */
    public Totals totals(int measure) {
        return new Totals(group.moments(measure));
    }

    /** The buckets of one of the summary's splits that have a document, by key and in no order. */
    public Map<Object, Bucket> buckets(int split) {
        return splits.computeIfAbsent(split, cut -> {
            Map<Object, Bucket> buckets = new HashMap<>();
            group.groups(cut).forEach((key, child) -> buckets.put(key, new Bucket(child)));
            return Collections.unmodifiableMap(buckets);
        });
    }

    /** The documents of the buckets that a split left out for its {@link Summary.Split#mostFrequent}. */
    public long unlisted(int split) {
        return group.unlisted(split);
    }
}
