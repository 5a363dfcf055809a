package dev.rangebox.aggregate;

import dev.rangebox.rank.Costs.OfTables;
import java.io.IOException;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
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
    private final Filter filter;
    private final Summary summary;
    private final Guard guard;
    private final List<Pass> passes;

    /** Where some of the documents come from. It serves one run of the aggregator that made it. */
    public abstract static class Source {
        double nanos;
        double hits;
        long candidates;
        private long counted;

        Source() {}

        /** A rough time that it adds to a run, in nanoseconds. It is infinite if the source cannot be used. */
        public double nanos() {
            return nanos;
        }

        /** A guess at the documents that meet the filter. */
        public double hits() {
            return hits;
        }

        /** About the documents that meet the filter's narrowest condition. */
        public long candidates() {
            return candidates;
        }

        /** About how much sooner it counts than a plain query would, in nanoseconds. It is negative for a loss. */
        public double savedOnCount() {
            return OfTables.SEGMENT + OfTables.CANDIDATE * candidates - nanos;
        }

        /** After a run, exactly how many of its documents meet the filter. */
        public long counted() {
            return counted;
        }

        /** Whether it can {@link #countAhead}, for a pass {@link Pass#byFrequency by frequency}. */
        boolean canCountAhead(Pass pass) {
            return false;
        }

        /** Counts its documents by term. The next {@link #read} then adds what is left of those counts. */
        List<FrequentTerms> countAhead(Pass pass) throws IOException {
            return List.of();
        }

        /** Adds at least the documents that meet {@code narrowed}, a part of the filter's. */
        abstract void read(Pass pass, Filter narrowed, Bucket root) throws IOException;
    }

    /** An aggregator that charges {@code guard} with its buckets and its working memory. */
    public BoxAggregator(Filter filter, Summary summary, Guard guard) {
        this.filter = filter;
        this.summary = summary;
        this.guard = guard;
        this.passes = Pass.of(summary);
    }

    /** Summarizes a box field of a whole index. */
    public Bucket run(IndexReader index, String field) throws IOException {
        List<Source> sources = new ArrayList<>();
        for (LeafReaderContext leaf : index.leaves()) {
            sources.add(fromBox(new BoxSegment(leaf.reader(), field, guard)));
        }
        return run(sources);
    }

    /** The documents of a segment, from its box. */
    public Source fromBox(BoxSegment segment) throws IOException {
        return new BoxSource(segment, filter, passes, guard);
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
        return new DocValuesSource(segment, columns, matches, estimate, passes, guard);
    }

    /** Summarizes the documents of some sources together. */
    public Bucket run(List<Source> sources) throws IOException {
        Bucket root = new Bucket(0L, summary);
        // For the pass that made each choice of buckets, a filter that reaches those.
        IdentityHashMap<Pass, Filter> chosen = new IdentityHashMap<>();
        for (Pass pass : passes) {
            List<Filter> all = new ArrayList<>(List.of(filter));
            chosen.forEach((earlier, reaching) -> all.add(pass.continues(earlier) ? reaching : Filter.ALL));
            Filter narrowed = Filter.and(all);
            dropRareTerms(pass, sources);
            for (Source source : sources) {
                long before = root.count;
                source.read(pass, narrowed, root);
                source.counted += root.count - before;
            }
            if (pass.chooses()) {
                chosen.put(pass, pass.levels.getLast().split().grouping().reaching(pass.choose(root)));
            }
        }
        return root;
    }

    private void dropRareTerms(Pass pass, List<Source> sources) throws IOException {
        Summary.Split split = pass.byFrequency();
        if (split != null && sources.stream().allMatch(source -> source.canCountAhead(pass))) {
            List<FrequentTerms> counts = new ArrayList<>();
            for (Source source : sources) {
                counts.addAll(source.countAhead(pass));
            }
            FrequentTerms.narrow(counts, split.mostFrequent(), split.grouping().missing(), guard);
        }
    }
}
