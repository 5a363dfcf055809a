package dev.rangebox.elasticsearch.aggregations.stock;

import dev.rangebox.elasticsearch.table.Declined;
import dev.rangebox.elasticsearch.table.QueryWrapper;
import dev.rangebox.elasticsearch.table.TableSearch;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.lucene.search.CollectorManager;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.MatchAllDocsQuery;
import org.apache.lucene.search.MatchNoDocsQuery;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.ScoreMode;
import org.apache.lucene.search.Weight;
import org.apache.lucene.util.IOFunction;
import org.elasticsearch.common.breaker.CircuitBreakingException;
import org.elasticsearch.search.aggregations.AggregationBuilder;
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
 * The aggregations of one shard search. Just before Elasticsearch would collect the hits, it answers each top-level one
 * that a box can. The others are collected as ever.
 */
public final class BoxedAggregations extends SearchContextAggregations {
    private final SearchContext search;
    private final List<TableSearch> boxes;
    private final Consumer<String> onBoxUsed;

    /** Whether a box may answer every aggregation, so that Elasticsearch's are likely to collect nothing. */
    private final boolean allKnown;

    private final Map<String, List<InternalAggregation>> answers = new LinkedHashMap<>();
    private @Nullable CollectorManager<AggregatorCollector, Void> manager;
    private boolean decided;

    /** The box that counted the hits, if no aggregation is left to collect them. */
    private @Nullable TableSearch counter;

    private Aggregator @Nullable [] unused;
    private int collectors;

    private BoxedAggregations(
            SearchContextAggregations stock,
            SearchContext search,
            List<TableSearch> boxes,
            Consumer<String> onBoxUsed) {
        super(stock.factories(), stock::getAggregationReduceContextBuilder);
        this.search = search;
        this.boxes = boxes;
        this.onBoxUsed = onBoxUsed;
        this.allKnown = requests(search).stream().allMatch(Panels::isOfKnownTypes);
    }

    /**
     * Declines the searches whose aggregations see the hits in a way of their own.
     *
     * @throws Declined if this is one
     */
    public static void check(SearchContext search) {
        if (search.aggregations().isInSortOrderExecutionRequired()) {
            throw new Declined("a [time_series] aggregation reads the documents in order");
        }
        if (search.queryPhaseRankShardContext() != null
                || search.request().source().rankBuilder() != null) {
            throw new Declined("the search has a [rank]");
        }
    }

    /**
     * Takes the place of a search's aggregations, with the boxes that can answer its query. Returns null if there is
     * nothing for them to try.
     */
    public static @Nullable BoxedAggregations install(
            SearchContext search, List<TableSearch> boxes, Consumer<String> onBoxUsed) {
        if (search.aggregations() == null
                || boxes.isEmpty()
                || requests(search).stream().noneMatch(Panels::isOfKnownTypes)) {
            return null;
        }
        try {
            check(search);
        } catch (Declined e) {
            return null;
        }
        BoxedAggregations boxed = new BoxedAggregations(search.aggregations(), search, boxes, onBoxUsed);
        search.aggregations(boxed);
        return boxed;
    }

    private static Collection<AggregationBuilder> requests(SearchContext search) {
        return search.request().source().aggregations().getAggregatorFactories();
    }

    /**
     * Stands in for the search's query until the aggregations are decided. If none is left to collect the hits, it
     * then becomes what {@code shortcut} makes of it.
     */
    public Query standIn(Query query, IOFunction<TableSearch, Query> shortcut) {
        // Some aggregations go by the class of the query, and these two need no shortcut to be counted.
        boolean trivial =
                query instanceof MatchNoDocsQuery || (query instanceof MatchAllDocsQuery && search.size() == 0);
        if (trivial || !allKnown) {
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
                return counter == null ? query : shortcut.apply(counter);
            }
        };
    }

    @Override
    public CollectorManager<AggregatorCollector, Void> getAggsCollectorManager() {
        if (manager == null) {
            // Elasticsearch's aggregators look at the query while they are built, and must see the plain one.
            decided = true;
            try {
                answer();
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
            manager = new AggregatorCollectorManager(
                    this::newCollector,
                    results -> search.queryResult().aggregations(results),
                    () -> getAggregationReduceContextBuilder()
                            .forPartialReduction(search.queryResult().topHitsToReleaseCollector()));
        }
        return manager;
    }

    private void answer() throws IOException {
        Aggregator[] stock = newAggregators(allKnown);
        unused = allKnown ? null : stock;
        Map<String, AggregationBuilder> requests = new HashMap<>();
        requests(search).forEach(each -> requests.put(each.getName(), each));
        Set<TableSearch> used = new LinkedHashSet<>();
        for (Aggregator aggregator : stock) {
            AggregationBuilder request = requests.get(aggregator.name());
            for (int i = 0; request != null && i < boxes.size() && !answers.containsKey(aggregator.name()); i++) {
                TableSearch box = boxes.get(i);
                try {
                    PanelPlan plan =
                            new PanelPlan(request, aggregator, factories().context(), box);
                    answers.put(aggregator.name(), plan.run(search.searcher()));
                    used.add(box);
                } catch (Declined | CircuitBreakingException e) {
                    // The ordinary way may need less heap, and otherwise gives the ordinary error.
                } finally {
                    box.releaseMemory();
                }
            }
        }
        used.forEach(box -> onBoxUsed.accept(box.layout().name()));
        counter = answers.size() == stock.length && !used.isEmpty()
                ? used.iterator().next()
                : null;
        if (allKnown) {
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

    /** The collector of the next slice. */
    private AggregatorCollector newCollector() {
        int slice = collectors++;
        Aggregator[] stock = unused != null || counter != null ? unused : newAggregators(false);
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
