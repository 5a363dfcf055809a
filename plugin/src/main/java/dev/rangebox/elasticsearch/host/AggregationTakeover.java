package dev.rangebox.elasticsearch.host;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.lucene.search.CollectorManager;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.MatchAllDocsQuery;
import org.apache.lucene.search.MatchNoDocsQuery;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.ScoreMode;
import org.apache.lucene.search.Weight;
import org.apache.lucene.util.IOSupplier;
import org.elasticsearch.search.aggregations.AggregationInitializationException;
import org.elasticsearch.search.aggregations.Aggregator;
import org.elasticsearch.search.aggregations.AggregatorCollector;
import org.elasticsearch.search.aggregations.AggregatorCollectorManager;
import org.elasticsearch.search.aggregations.BucketCollector;
import org.elasticsearch.search.aggregations.CardinalityUpperBound;
import org.elasticsearch.search.aggregations.InternalAggregation;
import org.elasticsearch.search.aggregations.MultiBucketCollector;
import org.elasticsearch.search.aggregations.SearchContextAggregations;
import org.elasticsearch.search.internal.ContextIndexSearcher;
import org.elasticsearch.search.internal.SearchContext;
import org.jspecify.annotations.Nullable;

/**
 * Takes the place of a shard search's aggregations, so that some can be answered just before Elasticsearch would
 * collect the hits. The others are collected as ever.
 *
 * <p>It relies on this order in the query phase: Elasticsearch registers its collectors, rewrites the query, takes
 * the first slice's collector, rewrites the query once more, and takes the other slices' in turn.
 */
public abstract class AggregationTakeover extends SearchContextAggregations {
    /** Without this piece no aggregation is answered. */
    public static final Probe PROBE = new Probe("answer an aggregation in its place");

    private final SearchContext search;
    private final boolean expectsAll;

    private Map<String, List<InternalAggregation>> answers = Map.of();
    private @Nullable CollectorManager<AggregatorCollector, Void> manager;
    private boolean decided;
    private boolean allAnswered;
    private boolean timedOut;
    private long nanos;
    private Aggregator[] first = {};
    private @Nullable AggregatorCollector firstSlice;
    private int collectors;

    /**
     * Wraps the aggregations that a search has now. The caller hands this to the search in their place.
     *
     * @param expectsAll whether every one may be answered, so that Elasticsearch's are likely to collect nothing
     */
    protected AggregationTakeover(SearchContext search, boolean expectsAll) {
        super(search.aggregations().factories(), search.aggregations()::getAggregationReduceContextBuilder);
        this.search = search;
        this.expectsAll = expectsAll;
    }

    /**
     * The results, by name, of the top-level aggregations that need not be collected. Each has at least one and at most
     * one for each slice, and Elasticsearch reduces them as it does those of slices. This may throw the search's timeout.
     *
     * @param stock Elasticsearch's aggregators, which give the form of the results
     */
    protected abstract Map<String, List<InternalAggregation>> answer(Aggregator[] stock) throws IOException;

    /**
     * Stands in for the search's query until the aggregations are decided. If none is left to collect the hits, it
     * then becomes the shortcut.
     */
    protected final Query untilDecided(Query query, IOSupplier<Query> shortcut) {
        // Some aggregations go by the class of the query, and these two need no shortcut to be counted.
        boolean trivial =
                query instanceof MatchNoDocsQuery || (query instanceof MatchAllDocsQuery && search.size() == 0);
        if (trivial || !expectsAll) {
            return query;
        }
        return new QueryWrapper(query) {
            @Override
            public Weight createWeight(IndexSearcher searcher, ScoreMode scoreMode, float boost) throws IOException {
                return query.createWeight(searcher, scoreMode, boost);
            }

            @Override
            public Query rewrite(IndexSearcher searcher) throws IOException {
                if (!decided) {
                    return this;
                }
                return allAnswered && !timedOut ? shortcut.get() : query;
            }
        };
    }

    @Override
    public final CollectorManager<AggregatorCollector, Void> getAggsCollectorManager() {
        if (manager == null) {
            CollectorManager<AggregatorCollector, Void> stock = super.getAggsCollectorManager();
            if (!PROBE.verify(() -> stock instanceof AggregatorCollectorManager)) {
                decided = true;
                return stock;
            }
            manager = new CollectorManager<>() {
                @Override
                public AggregatorCollector newCollector() throws IOException {
                    AggregatorCollector slice = nextSlice();
                    firstSlice = firstSlice == null ? slice : firstSlice;
                    return slice;
                }

                @Override
                public Void reduce(Collection<AggregatorCollector> slices) throws IOException {
                    // The other slices have nothing, and a search in one slice is not reduced on its shard either.
                    boolean whole = allAnswered && answers.values().stream().allMatch(results -> results.size() == 1);
                    return stock.reduce(whole && firstSlice != null ? List.of(firstSlice) : slices);
                }
            };
        }
        return manager;
    }

    private void decide() throws IOException {
        // Elasticsearch's aggregators look at the query while they are built, and must see the plain one.
        decided = true;
        first = newAggregators(expectsAll);
        long start = System.nanoTime();
        try {
            answers = answer(first);
        } catch (ContextIndexSearcher.TimeExceededException e) {
            // Thrown from here, it would leave the response with no aggregations. Elasticsearch meets it again before
            // the first hit, and then answers as for any search that ran out of time.
            timedOut = true;
            answers = expectsAll ? emptyResults(first) : Map.of();
        }
        nanos = System.nanoTime() - start;
        allAnswered = !answers.isEmpty() && answers.size() == first.length;
        if (expectsAll) {
            Arrays.stream(first).forEach(Aggregator::releaseAggregations);
        }
    }

    private static Map<String, List<InternalAggregation>> emptyResults(Aggregator[] forms) {
        return Arrays.stream(forms)
                .collect(Collectors.toMap(Aggregator::name, form -> List.of(form.buildEmptyAggregation())));
    }

    /**
     * Elasticsearch's aggregators. Those that are only to check the request and give the form of its results get a
     * parent, without which each would rewrite a query for every bucket. They cannot collect at the top level.
     */
    private Aggregator[] newAggregators(boolean onlyForms) {
        try {
            return onlyForms
                    ? factories().createSubAggregators(RangeBoxAggregator.NO_ANSWER, CardinalityUpperBound.ONE)
                    : factories().createTopLevelAggregators();
        } catch (IOException e) {
            throw new AggregationInitializationException("Could not initialize aggregators", e);
        } catch (StackOverflowError e) {
            throw new IllegalArgumentException("The aggregations are too deeply nested to build", e);
        }
    }

    private AggregatorCollector nextSlice() throws IOException {
        int slice = collectors++;
        if (slice == 0) {
            decide();
        }
        boolean reused = allAnswered || (slice == 0 && !expectsAll);
        List<Aggregator> collecting = new ArrayList<>();
        List<Aggregator> all = new ArrayList<>();
        for (Aggregator aggregator : reused ? first : newAggregators(false)) {
            List<InternalAggregation> answer = answers.get(aggregator.name());
            if (answer == null) {
                collecting.add(aggregator);
                all.add(aggregator);
                continue;
            }
            if (slice < answer.size()) {
                all.add(RangeBoxAggregator.of(
                        answer.get(slice), aggregator, nanos, factories().context()));
            }
            if (!reused || (slice == 0 && !expectsAll)) {
                aggregator.releaseAggregations();
            }
        }
        // With nothing to collect, the wrapper ends each segment at once.
        BucketCollector collector = MultiBucketCollector.wrap(
                true, collecting.isEmpty() ? List.of(RangeBoxAggregator.NO_ANSWER) : collecting);
        try {
            collector.preCollection();
        } catch (IOException e) {
            throw new AggregationInitializationException("Could not initialize aggregators", e);
        }
        return new AggregatorCollector(all.toArray(Aggregator[]::new), collector);
    }
}
