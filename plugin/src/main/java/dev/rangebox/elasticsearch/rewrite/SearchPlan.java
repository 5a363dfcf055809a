package dev.rangebox.elasticsearch.rewrite;

import dev.rangebox.elasticsearch.auto.AutoShard;
import dev.rangebox.elasticsearch.mapper.BoxLayout;
import dev.rangebox.elasticsearch.table.SearchGuard;
import dev.rangebox.parts.Part;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.lucene.search.Query;
import org.elasticsearch.search.aggregations.Aggregator;
import org.elasticsearch.search.internal.SearchContext;
import org.jspecify.annotations.Nullable;

/**
 * All that boxes do for one shard search. The search runs it, and {@code explain} prints it.
 *
 * @param ranges the query with the boxes that take its ranges
 * @param aggregations for each top-level aggregation, by name
 * @param hits how the hits are counted or their page is found, once no aggregation collects them
 * @param parts all that the automatic box needs for the parts of the search that no mapped box answers
 * @param partsRead those of them that the plan reads
 */
public record SearchPlan(
        BoxedQuery ranges,
        Map<String, Decision<PanelPlan>> aggregations,
        Decision<HitsPlan> hits,
        Set<Part> parts,
        Set<Part> partsRead) {

    /**
     * The boxes that a search may use.
     *
     * @param held whether to judge by the segments as they are. If not, every segment is supposed to have the boxes,
     *     and the request alone decides
     */
    public record Boxes(List<BoxLayout> mapped, @Nullable AutoShard auto, boolean held) {}

    /**
     * Plans a search that is not going to run.
     *
     * @param query its query as Elasticsearch built it
     * @param rewritten the same as Lucene would run it
     * @param stock Elasticsearch's aggregator for each top-level aggregation
     */
    public static SearchPlan of(SearchContext search, Boxes boxes, Query query, Query rewritten, Aggregator[] stock)
            throws IOException {
        try (SearchGuard guard = new SearchGuard(search)) {
            return new Planner(search, boxes, query, rewritten, guard).plan(stock);
        }
    }
}
