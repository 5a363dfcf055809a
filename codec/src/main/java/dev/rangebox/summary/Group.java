package dev.rangebox.summary;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A set of documents, with the results of its {@link Breakdown}. */
public final class Group {
    private static final Moments[] NO_MOMENTS = new Moments[0];
    private static final int BYTES = 120;
    private static final int PART_BYTES = 80;

    private final Object key;
    private final Breakdown breakdown;
    private final Moments[] moments;
    private final List<Map<Object, Group>> cuts;
    private @Nullable Object @Nullable [] gathered;
    private long @Nullable [] unlisted;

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
                ? List.of()
                : new ArrayList<>(breakdown.cuts().size());
        for (int cut = 0; cut < breakdown.cuts().size(); cut++) {
            cuts.add(new HashMap<>());
        }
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

    /** The groups of one cut that have a document, by key and in no order. Only the engine may change the map. */
    public Map<Object, Group> groups(int cut) {
        return cuts.get(cut);
    }

    /** The documents of the groups that a cut left out for its {@link Breakdown.Cut#mostFrequent}. */
    public long unlisted(int cut) {
        return unlisted == null ? 0 : unlisted[cut];
    }

    /** Leaves out the groups of a cut whose keys are not among some. */
    public void unlistAllBut(int cut, Set<?> keys) {
        for (Iterator<Group> groups = cuts.get(cut).values().iterator(); groups.hasNext(); ) {
            Group group = groups.next();
            if (!keys.contains(group.key)) {
                addUnlisted(cut, group.count);
                groups.remove();
            }
        }
    }

    void addUnlisted(int cut, long documents) {
        if (unlisted == null) {
            unlisted = new long[cuts.size()];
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
