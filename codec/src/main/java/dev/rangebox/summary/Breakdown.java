package dev.rangebox.summary;

import java.util.Collection;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** What to work out for a set of documents, and the ways to cut it into groups, each of which is broken down in turn. */
public record Breakdown(List<Metric> metrics, List<Gathering> gatherings, List<Cut> cuts) {
    /** Only the number of documents. */
    public static final Breakdown COUNT = new Breakdown(List.of(), List.of(), List.of());

    public Breakdown {
        metrics = List.copyOf(metrics);
        gatherings = List.copyOf(gatherings);
        cuts = List.copyOf(cuts);
    }

    /**
     * Chooses among the groups of one set, once they have their counts and metrics, those that are worth going on with.
     * The others stay, with no gatherings or groups of their own that can be relied on. A plan may leave it uncalled.
     *
     * @param most about how many it keeps at most. The plan is chosen by this, and no answer
     */
    public record Choice(int most, UnaryOperator<Collection<Group>> keep) {}

    /**
     * Groups within a set of documents.
     *
     * @param each what to work out for each group
     * @param choice null to go on with all groups
     * @param mostFrequent if positive, a group may be {@link Group#unlisted unlisted} when so many others have more
     *     documents, which is far quicker for a skewed field of many terms. The choice must not keep such a group
     */
    public record Cut(
            Grouper grouper, Breakdown each, @Nullable Choice choice, int mostFrequent) {
        /** Groups that are all worked out in full. */
        public Cut(Grouper grouper, Breakdown each) {
            this(grouper, each, null, 0);
        }
    }

    /** The columns that it reads, at any depth. */
    public long columns() {
        long columns = 0;
        for (Metric metric : metrics) {
            columns |= metric.columns();
        }
        for (Gathering gathering : gatherings) {
            columns |= 1L << gathering.column();
        }
        for (Cut cut : cuts) {
            columns |= cut.grouper.columns() | cut.each.columns();
        }
        return columns;
    }
}
