package dev.rangebox.aggregate;

import dev.rangebox.plan.Crew;
import dev.rangebox.plan.DocValuesFeed;
import dev.rangebox.plan.Feed;
import dev.rangebox.plan.SummaryPlan;
import dev.rangebox.plan.SummaryRun;
import dev.rangebox.plan.TableSegment;
import dev.rangebox.rank.Costs.OfPlans;
import dev.rangebox.summary.Breakdown;
import dev.rangebox.summary.Budget;
import dev.rangebox.summary.Criterion;
import dev.rangebox.summary.Meter;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.apache.lucene.index.IndexReader;
import org.apache.lucene.index.LeafReader;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.search.DocIdSetIterator;
import org.apache.lucene.util.IOSupplier;

/**
 * Works out a {@link Summary} of the live documents that meet a filter. It belongs to one thread at a time.
 *
 * <pre>{@code
 * Summary byOrigin = new Summary(List.of(), List.of(new Summary.Split(Grouping.values(0, null), Summary.COUNT)));
 * Bucket all = new BoxAggregator(Filter.range(3, from, to), byOrigin, Guard.NONE).run(reader, "trip");
 * }</pre>
 */
public final class BoxAggregator {
    private final Criterion filter;
    private final Breakdown breakdown;
    private final Meter meter;

    /** Where some of the documents come from. It serves one run of the aggregator that made it. */
    public abstract static class Source {
        private final List<Feed> feeds;

        /** The feeds that work for any summary, however many values it tells apart. */
        private final List<Feed> slowFeeds;

        private final double nanos;
        private long counted;

        Source(List<Feed> feeds, List<Feed> slowFeeds, double nanos) {
            this.feeds = feeds;
            this.slowFeeds = slowFeeds;
            this.nanos = nanos;
        }

        /** A rough time that it adds to a run, in nanoseconds. It is infinite if the source cannot be used. */
        public double nanos() {
            return nanos;
        }

        /** A guess at the documents that meet the filter. */
        public double hits() {
            return feeds.stream().mapToDouble(Feed::hits).sum();
        }

        /** About the documents that meet the filter's narrowest condition. */
        public long candidates() {
            return (long) feeds.stream().mapToDouble(Feed::candidates).sum();
        }

        /** About how much sooner it counts than a plain query would, in nanoseconds. It is negative for a loss. */
        public double savedOnCount() {
            return Feed.plainCountNanos(feeds) - nanos;
        }

        /** After a run, exactly how many of its documents meet the filter. */
        public long counted() {
            return counted;
        }
    }

    /** An aggregator that charges {@code guard} with its buckets and its working memory. */
    public BoxAggregator(Filter filter, Summary summary, Guard guard) {
        this.filter = filter.criterion;
        this.breakdown = summary.breakdown();
        this.meter = guard::proceed;
    }

    /** Summarizes a box field of a whole index. */
    public Bucket run(IndexReader index, String field) throws IOException {
        List<Source> sources = new ArrayList<>();
        for (LeafReaderContext leaf : index.leaves()) {
            sources.add(fromBox(new BoxSegment(leaf.reader(), field, meter::proceed)));
        }
        return run(sources);
    }

    /** The documents of a segment, from its box. */
    public Source fromBox(BoxSegment segment) throws IOException {
        List<Feed> byValue = List.of(segment.tables().byValue(filter));
        double slow = plan(byValue).nanos();
        List<Feed> feeds = segment.tables().feeds(filter, Budget.unlimited(meter));
        double quick = plan(feeds).nanos();
        return quick <= slow + OfPlans.SMALL_LOSS
                ? new Source(feeds, byValue, quick) {}
                : new Source(byValue, byValue, slow) {};
    }

    /**
     * The documents of a segment, from the doc values of ordinary fields: for a segment that the box does not hold.
     *
     * @param columns a field for each column that the summary reads
     * @param matches gives, anew each time, the documents that meet the filter, deleted or not
     * @param estimate about how many those are
     */
    public Source fromDocValues(
            LeafReader segment, List<DocValuesColumn> columns, IOSupplier<DocIdSetIterator> matches, long estimate) {
        List<DocValuesFeed.FieldColumn> fields = columns.stream()
                .map(column -> new DocValuesFeed.FieldColumn(column.field(), column.column(), column.pair(), null))
                .toList();
        TableSegment.Leaf leaf = new TableSegment.Leaf(segment, 0, TableSegment.NO_MASKS, meter);
        List<Feed> feeds = List.of(new DocValuesFeed(leaf, fields, matches, (double) estimate));
        try {
            return new Source(feeds, feeds, plan(feeds).nanos()) {};
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Summarizes the documents of some sources together. */
    public Bucket run(List<Source> sources) throws IOException {
        try {
            return run(sources, source -> source.feeds);
        } catch (Budget.Exhausted tooManyValues) {
            return run(sources, source -> source.slowFeeds);
        }
    }

    private Bucket run(List<Source> sources, Function<Source, List<Feed>> feedsOf) throws IOException {
        List<Feed> feeds = sources.stream().map(feedsOf).flatMap(List::stream).toList();
        SummaryRun run = SummaryRun.of(plan(feeds), Crew.ALONE, meter);
        for (Source source : sources) {
            source.counted = run.hits(feedsOf.apply(source));
        }
        return new Bucket(run.roots().getFirst());
    }

    private SummaryPlan plan(List<Feed> feeds) throws IOException {
        return Objects.requireNonNull(
                SummaryPlan.choosing(breakdown, List.of(feeds), Double.POSITIVE_INFINITY, Budget.unlimited(meter)));
    }
}
