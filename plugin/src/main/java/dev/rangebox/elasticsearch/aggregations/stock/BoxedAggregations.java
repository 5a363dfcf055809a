package dev.rangebox.elasticsearch.aggregations.stock;

import dev.rangebox.elasticsearch.host.AggregationTakeover;
import dev.rangebox.elasticsearch.host.Declined;
import dev.rangebox.elasticsearch.table.TableSearch;
import java.io.IOException;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.lucene.search.Query;
import org.apache.lucene.util.IOFunction;
import org.elasticsearch.common.breaker.CircuitBreakingException;
import org.elasticsearch.search.aggregations.AggregationBuilder;
import org.elasticsearch.search.aggregations.Aggregator;
import org.elasticsearch.search.aggregations.InternalAggregation;
import org.elasticsearch.search.internal.SearchContext;
import org.jspecify.annotations.Nullable;

/**
 * The aggregations of one shard search. Just before Elasticsearch would collect the hits, it answers each top-level one
 * that a box can. The others are collected as ever.
 */
public final class BoxedAggregations extends AggregationTakeover {
    private final SearchContext search;
    private final List<TableSearch> boxes;
    private final Consumer<String> onBoxUsed;

    /** The first box that answered, which has counted the hits. */
    private @Nullable TableSearch counter;

    private BoxedAggregations(SearchContext search, List<TableSearch> boxes, Consumer<String> onBoxUsed) {
        super(search, requests(search).stream().allMatch(Panels::isOfKnownTypes));
        this.search = search;
        this.boxes = boxes;
        this.onBoxUsed = onBoxUsed;
    }

    /**
     * Declines the searches whose aggregations see the hits in a way of their own.
     *
     * @throws Declined if this is one
     */
    public static void check(SearchContext search) {
        PROBE.require();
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
        BoxedAggregations boxed = new BoxedAggregations(search, boxes, onBoxUsed);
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
        return untilDecided(query, () -> shortcut.apply(Objects.requireNonNull(counter)));
    }

    @Override
    protected Map<String, List<InternalAggregation>> answer(Aggregator[] stock) throws IOException {
        Map<String, List<InternalAggregation>> answers = new LinkedHashMap<>();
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
        counter = used.isEmpty() ? null : used.iterator().next();
        return answers;
    }
}
