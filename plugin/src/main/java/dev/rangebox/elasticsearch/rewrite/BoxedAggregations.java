package dev.rangebox.elasticsearch.rewrite;

import dev.rangebox.elasticsearch.host.AggregationTakeover;
import dev.rangebox.plan.Crew;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.function.Consumer;
import org.apache.lucene.search.Query;
import org.apache.lucene.util.IOFunction;
import org.apache.lucene.util.IOSupplier;
import org.elasticsearch.common.util.concurrent.EsExecutors;
import org.elasticsearch.search.SearchService;
import org.elasticsearch.search.aggregations.Aggregator;
import org.elasticsearch.search.aggregations.InternalAggregation;
import org.elasticsearch.search.internal.SearchContext;
import org.elasticsearch.threadpool.ThreadPool;

/**
 * The aggregations of one shard search. Just before Elasticsearch would collect the hits, it answers each top-level one
 * that its plan gives a box. The others are collected as ever.
 */
final class BoxedAggregations extends AggregationTakeover {
    private final SearchContext search;
    private final IOFunction<Aggregator[], SearchPlan> planning;
    private final Consumer<String> onBoxUsed;

    BoxedAggregations(
            SearchContext search,
            boolean expectsAll,
            IOFunction<Aggregator[], SearchPlan> planning,
            Consumer<String> onBoxUsed) {
        super(search, expectsAll);
        // The query is rewritten after Elasticsearch has registered its collectors.
        registerAggsCollectorManager(search.aggregations().getAggsCollectorManager());
        this.search = search;
        this.planning = planning;
        this.onBoxUsed = onBoxUsed;
    }

    /** Stands in for the query until the aggregations are decided, and is the shortcut if none collects the hits. */
    Query standIn(Query query, IOSupplier<Query> shortcut) {
        return untilDecided(query, shortcut);
    }

    @Override
    protected Map<String, List<InternalAggregation>> answer(Aggregator[] stock) throws IOException {
        Map<String, List<InternalAggregation>> answers = new LinkedHashMap<>();
        Set<String> used = new LinkedHashSet<>();
        Crew crew = crew();
        for (Map.Entry<String, Decision<PanelPlan>> each :
                planning.apply(stock).aggregations().entrySet()) {
            PanelPlan plan = each.getValue().taken().orElse(null);
            if (plan != null) {
                Attempt.with(plan.box().box(), () -> plan.run(crew)).taken().ifPresent(results -> {
                    answers.put(each.getKey(), results);
                    used.add(plan.box().box().name());
                });
            }
        }
        used.forEach(onBoxUsed);
        return answers;
    }

    /** The search threads that have a processor to themselves, unless the operator or a profile wants one thread. */
    private Crew crew() {
        boolean parallel = search.getProfilers() == null
                && factories()
                        .context()
                        .getClusterSettings()
                        .get(SearchService.QUERY_PHASE_PARALLEL_COLLECTION_ENABLED);
        if (!parallel
                || !(search.indexShard().getThreadPool().executor(ThreadPool.Names.SEARCH)
                        instanceof ThreadPoolExecutor pool)) {
            return Crew.ALONE;
        }
        int processors = EsExecutors.allocatedProcessors(
                search.indexShard().indexSettings().getNodeSettings());
        return new Crew(pool, () -> pool.getQueue().isEmpty() ? processors - pool.getActiveCount() : 0);
    }
}
