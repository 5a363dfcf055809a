package dev.rangebox.aggregate;

import dev.rangebox.summary.Breakdown;
import java.util.Collection;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What to work out for a set of documents: some measures, and some ways to split it into buckets, each of which is
 * summarized in turn.
 */
public record Summary(List<Measure> measures, List<Split> splits) {
    /** Only the number of documents. */
    public static final Summary COUNT = new Summary(List.of(), List.of());

    /** How many buckets a split is expected to keep. */
    private static final int LIKELY_KEPT = 16;

    /** Copies the lists. */
    public Summary {
        measures = List.copyOf(measures);
        splits = List.copyOf(splits);
    }

    /**
     * Buckets within a set of documents.
     *
     * @param each what to work out for each bucket
     * @param keep chooses among the buckets of one set, once they have their counts and measures, those that are
     *     worth splitting further; or null for all. The others stay, with no buckets of their own that can be relied on
     * @param mostFrequent if positive, a bucket may be {@link Bucket#unlisted unlisted} when so many others have more
     *     documents, which is far quicker for a skewed field of many terms. {@code keep} must not choose such a bucket
     */
    public record Split(
            Grouping grouping,
            Summary each,
            @Nullable Function<Collection<Bucket>, Collection<Bucket>> keep,
            int mostFrequent) {
        /** Buckets that are all listed. */
        public Split(Grouping grouping, Summary each, @Nullable Function<Collection<Bucket>, Collection<Bucket>> keep) {
            this(grouping, each, keep, 0);
        }

        /** Buckets that are all worked out in full. */
        public Split(Grouping grouping, Summary each) {
            this(grouping, each, null);
        }

        private Breakdown.Cut cut() {
            Function<Collection<Bucket>, Collection<Bucket>> choose = keep;
            Breakdown.Choice choice = choose == null
                    ? null
                    : new Breakdown.Choice(
                            Math.max(mostFrequent, LIKELY_KEPT),
                            groups -> choose
                                    .apply(groups.stream().map(Bucket::new).toList())
                                    .stream()
                                    .map(bucket -> bucket.group)
                                    .toList());
            return new Breakdown.Cut(grouping.grouper, each.breakdown(), choice, mostFrequent);
        }
    }

    Breakdown breakdown() {
        return new Breakdown(
                measures.stream().map(Measure::metric).toList(),
                List.of(),
                splits.stream().map(Split::cut).toList());
    }

    /** A bit for each column that it reads, at any depth. */
    public int columns() {
        int columns = 0;
        for (Measure measure : measures) {
            columns |= 1 << measure.column();
        }
        for (Split split : splits) {
            columns |= split.grouping.axes() | split.each.columns();
        }
        return columns;
    }
}
