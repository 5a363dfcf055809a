package dev.rangebox.elasticsearch.host;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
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
import org.elasticsearch.search.internal.SearchContext;
import org.jspecify.annotations.Nullable;

/**
 * Takes the place of a shard search's aggregations, so that some can be answered just before Elasticsearch would
 * collect the hits. The others are collected as ever.
 *
 * <p>It relies on this order in the query phase: Elasticsearch registers its collectors, rewrites the query, asks for
 * the collectors, rewrites the query once more, and takes one collector for each slice in turn.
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
    private Aggregator @Nullable [] unused;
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
     * The result of each slice, by name, for the top-level aggregations that need not be collected.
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
                return allAnswered ? shortcut.get() : query;
            }
        };
    }

    @Override
    public final CollectorManager<AggregatorCollector, Void> getAggsCollectorManager() {
        if (manager == null) {
            // Elasticsearch's aggregators look at the query while they are built, and must see the plain one.
            decided = true;
            CollectorManager<AggregatorCollector, Void> stock = super.getAggsCollectorManager();
            if (!PROBE.verify(() -> stock instanceof AggregatorCollectorManager)) {
                return stock;
            }
            decide();
            manager = new CollectorManager<>() {
                @Override
                public AggregatorCollector newCollector() {
                    return nextSlice();
                }

                @Override
                public Void reduce(Collection<AggregatorCollector> slices) throws IOException {
                    return stock.reduce(slices);
                }
            };
        }
        return manager;
    }

    private void decide() {
        Aggregator[] stock = newAggregators(expectsAll);
        unused = expectsAll ? null : stock;
        try {
            answers = answer(stock);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        allAnswered = !answers.isEmpty() && answers.size() == stock.length;
        if (expectsAll) {
            Arrays.stream(stock).forEach(Aggregator::releaseAggregations);
        }
    }

    /**
     * Elasticsearch's aggregators. Those that are only to check the request and give the form of its results get a
     * parent, without which each would rewrite a query for every bucket. They cannot collect at the top level.
     */
    private Aggregator[] newAggregators(boolean onlyForms) {
        try {
            return onlyForms
                    ? factories().createSubAggregators(AnsweredAggregator.NO_ANSWER, CardinalityUpperBound.ONE)
                    : factories().createTopLevelAggregators();
        } catch (IOException e) {
            throw new AggregationInitializationException("Could not initialize aggregators", e);
        } catch (StackOverflowError e) {
            throw new IllegalArgumentException("The aggregations are too deeply nested to build", e);
        }
    }

    private AggregatorCollector nextSlice() {
        int slice = collectors++;
        Aggregator[] stock = unused != null || allAnswered ? unused : newAggregators(false);
        unused = null;
        List<Aggregator> collecting = new ArrayList<>();
        List<Aggregator> all = new ArrayList<>();
        if (stock == null) {
            answers.values().forEach(answer -> all.add(new AnsweredAggregator(answer.get(slice))));
        }
        for (Aggregator aggregator : stock == null ? new Aggregator[0] : stock) {
            List<InternalAggregation> answer = answers.get(aggregator.name());
            if (answer == null) {
                collecting.add(aggregator);
                all.add(aggregator);
            } else {
                aggregator.releaseAggregations();
                all.add(new AnsweredAggregator(answer.get(slice)));
            }
        }
        // With nothing to collect, the wrapper ends each segment at once.
        BucketCollector collector = MultiBucketCollector.wrap(true, collecting.isEmpty() ? all : collecting);
        try {
            collector.preCollection();
        } catch (IOException e) {
            throw new AggregationInitializationException("Could not initialize aggregators", e);
        }
        return new AggregatorCollector(all.toArray(Aggregator[]::new), collector);
    }
}
