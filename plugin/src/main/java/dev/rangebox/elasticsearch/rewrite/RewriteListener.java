package dev.rangebox.elasticsearch.rewrite;

import dev.rangebox.elasticsearch.auto.AutoBoxes;
import dev.rangebox.elasticsearch.auto.AutoShard;
import dev.rangebox.elasticsearch.filter.RangeBoxQuery;
import dev.rangebox.elasticsearch.host.QuerySwap;
import dev.rangebox.elasticsearch.host.TrueTotal;
import dev.rangebox.elasticsearch.mapper.BoxLayout;
import dev.rangebox.elasticsearch.mapper.RangeBoxFieldType;
import dev.rangebox.elasticsearch.settings.Switches;
import dev.rangebox.elasticsearch.stats.QueryCounters;
import dev.rangebox.elasticsearch.table.AutoTables;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.apache.lucene.search.BooleanClause;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.QueryVisitor;
import org.elasticsearch.index.mapper.MappingLookup;
import org.elasticsearch.index.shard.SearchOperationListener;
import org.elasticsearch.index.shard.ShardId;
import org.elasticsearch.search.internal.SearchContext;

/** Hooks the rewrite into the searches of one index, and counts the searches that use each box. */
public final class RewriteListener implements SearchOperationListener {

    private record KnownBoxes(MappingLookup.CacheKey mapping, List<RangeBoxFieldType> types, List<BoxLayout> active) {}

    private final QueryCounters counters;
    private final Switches switches;
    private volatile KnownBoxes known = new KnownBoxes(MappingLookup.EMPTY.cacheKey(), List.of(), List.of());

    /** Listens to the searches of an index, which may get a box at any time. */
    public RewriteListener(QueryCounters counters, Switches switches) {
        this.counters = counters;
        this.switches = switches;
    }

    @Override
    public void onPreDfsPhase(SearchContext search) {
        beforePhase(search);
    }

    @Override
    public void onPreFetchPhase(SearchContext search) {
        beforePhase(search);
    }

    @Override
    public void onPreQueryPhase(SearchContext search) {
        List<BoxLayout> boxes = beforePhase(search).active;
        AutoShard auto = search.query() == null ? null : AutoBoxes.of(search);
        if ((boxes.isEmpty() && auto == null) || search.query() == null) {
            return;
        }
        ShardId shard = search.indexShard().shardId();
        List<RangeBoxQuery> written = boxes.isEmpty() ? List.of() : boxesWrittenIn(search.query());
        written.stream()
                .map(box -> box.filter().layout().name())
                .distinct()
                .forEach(box -> counters.of(shard, box).explicit().increment());
        LeftAlone leftAlone = LeftAlone.of(search);
        if (leftAlone == LeftAlone.LIMITED_AGGREGATIONS) {
            written.forEach(RangeBoxQuery::spellOut);
        }
        if (leftAlone == null && switches.veto(search) == null) {
            useBoxes(search, new SearchPlan.Boxes(boxes, auto, true), shard);
        }
    }

    private void useBoxes(SearchContext search, SearchPlan.Boxes boxes, ShardId shard) {
        AutoShard auto = boxes.auto();
        Consumer<String> rewritten = box -> {
            if (auto != null && box.equals(AutoTables.NAME)) {
                auto.countRewritten();
            } else {
                counters.of(shard, box).rewritten().increment();
            }
        };
        Consumer<String> aggregated = box -> {
            if (auto != null && box.equals(AutoTables.NAME)) {
                auto.countAggregated();
            } else {
                counters.of(shard, box).aggregated().increment();
            }
        };
        QuerySwap.swap(search, new DeferredRewrite(boxes, search, new DeferredRewrite.Uses(rewritten, aggregated)));
    }

    @Override
    public void onQueryPhase(SearchContext search, long tookInNanos) {
        TrueTotal.apply(search);
        if (search.query() instanceof DeferredRewrite planned) {
            planned.teach(tookInNanos);
        }
    }

    /** An index without a box pays this one comparison a phase. */
    private KnownBoxes beforePhase(SearchContext search) {
        MappingLookup mapping = search.getSearchExecutionContext().getMappingLookup();
        KnownBoxes current = known;
        if (!current.mapping.equals(mapping.cacheKey())) {
            current = new KnownBoxes(mapping.cacheKey(), RangeBoxFieldType.all(mapping), BoxLayout.all(mapping));
            known = current;
        }
        for (RangeBoxFieldType box : current.types) {
            box.beforePhase(search);
        }
        return current;
    }

    /** The boxes that are clauses of a query, at any depth. */
    public static List<RangeBoxQuery> boxesWrittenIn(Query query) {
        List<RangeBoxQuery> boxes = new ArrayList<>();
        query.visit(new QueryVisitor() {
            @Override
            public void visitLeaf(Query leaf) {
                if (leaf instanceof RangeBoxQuery box) {
                    boxes.add(box);
                }
            }

            @Override
            public QueryVisitor getSubVisitor(BooleanClause.Occur occur, Query parent) {
                return this;
            }
        });
        return boxes;
    }
}
