package dev.rangebox.summary;

import java.util.Arrays;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A set of documents, with the results of its {@link Breakdown}. */
public final class Group {
    private static final Moments[] NO_MOMENTS = new Moments[0];
    private static final Children[] NO_CUTS = new Children[0];
    private static final int BYTES = 140;
    private static final int PART_BYTES = 120;

    private final Object key;
    private final Breakdown breakdown;
    private final Moments[] moments;
    private final Children[] cuts;
    private @Nullable Object @Nullable [] gathered;
    private long @Nullable [] unlisted;
    private @Nullable IdentityHashMap<Breakdown.Cut, Map<Object, Label>> labels;

    long count;

    /** Whether it is not worth going on with. */
    boolean dropped;

    /** The group of no documents. */
    public Group(Object key, Breakdown breakdown) {
        this.key = key;
        this.breakdown = breakdown;
        moments = breakdown.metrics().isEmpty()
                ? NO_MOMENTS
                : new Moments[breakdown.metrics().size()];
        Arrays.setAll(moments, metric -> new Moments());
        cuts = breakdown.cuts().isEmpty()
                ? NO_CUTS
                : new Children[breakdown.cuts().size()];
        Arrays.setAll(cuts, cut -> new Children());
    }

    /** About the heap of a group, beside its key's bytes and what it gathers. */
    public static long bytes(Breakdown breakdown) {
        return BYTES
                + (long) PART_BYTES
                        * (breakdown.metrics().size() + breakdown.cuts().size());
    }

    /** The key that its {@link Grouper} gave it. */
    public Object key() {
        return key;
    }

    /** The number of its documents. */
    public long count() {
        return count;
    }

    public Moments moments(int metric) {
        return moments[metric];
    }

    /** The groups of one cut that have a document, by key and in no order. The caller must not change the map. */
    public Map<Object, Group> groups(int cut) {
        return cuts[cut].byKey;
    }

    Children children(int cut) {
        return cuts[cut];
    }

    /** The labels of a cut at any depth, of which this is the root. */
    Map<Object, Label> labels(Breakdown.Cut cut) {
        if (labels == null) {
            labels = new IdentityHashMap<>();
        }
        return labels.computeIfAbsent(cut, first -> new HashMap<>());
    }

    /** The documents of the groups that a cut left out for its {@link Breakdown.Cut#mostFrequent}. */
    public long unlisted(int cut) {
        return unlisted == null ? 0 : unlisted[cut];
    }

    /** Leaves out the groups of a cut whose keys are not among some. */
    public void unlistAllBut(int cut, Set<?> keys) {
        for (Iterator<Group> groups = groups(cut).values().iterator(); groups.hasNext(); ) {
            Group group = groups.next();
            if (!keys.contains(group.key)) {
                addUnlisted(cut, group.count);
                group.dropped = true;
                groups.remove();
            }
        }
    }

    void addUnlisted(int cut, long documents) {
        if (unlisted == null) {
            unlisted = new long[cuts.length];
        }
        unlisted[cut] += documents;
    }

    /** The result of a {@link Gathering.Distinct}. */
    public DistinctHashes distinct(int gathering) {
        return (DistinctHashes) gathered(gathering);
    }

    /** The result of a {@link Gathering.Distribution}. */
    public ValueCounts distribution(int gathering) {
        return (ValueCounts) gathered(gathering);
    }

    /** The result of a {@link Gathering.Best}. */
    public Leaders best(int gathering) {
        return (Leaders) gathered(gathering);
    }

    private Object gathered(int index) {
        if (gathered == null) {
            gathered = new Object[breakdown.gatherings().size()];
        }
        Object result = gathered[index];
        if (result == null) {
            Gathering gathering = breakdown.gatherings().get(index);
            if (gathering instanceof Gathering.Distinct distinct) {
                result = new DistinctHashes(distinct.precision());
            } else if (gathering instanceof Gathering.Distribution distribution) {
                result = new ValueCounts(distribution);
            } else {
                result = new Leaders((Gathering.Best) gathering);
            }
            gathered[index] = result;
        }
        return result;
    }
}
