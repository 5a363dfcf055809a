package dev.rangebox.elasticsearch.rewrite;

import dev.rangebox.elasticsearch.filter.RangeBoxQuery;
import dev.rangebox.elasticsearch.mapper.BoxLayout;
import dev.rangebox.elasticsearch.mapper.RangeBoxFieldType;
import dev.rangebox.elasticsearch.stats.QueryCounters;
import java.util.ArrayList;
import java.util.List;
import org.apache.lucene.search.BooleanClause;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.QueryVisitor;
import org.apache.lucene.search.TotalHits;
import org.elasticsearch.common.lucene.search.TopDocsAndMaxScore;
import org.elasticsearch.common.settings.Setting;
import org.elasticsearch.index.IndexModule;
import org.elasticsearch.index.mapper.MappingLookup;
import org.elasticsearch.index.query.ParsedQuery;
import org.elasticsearch.index.shard.SearchOperationListener;
import org.elasticsearch.index.shard.ShardId;
import org.elasticsearch.search.internal.SearchContext;
import org.elasticsearch.search.query.QuerySearchResult;

/** Hooks the rewrite into the searches of one index, and counts the searches that use each box. */
public final class RewriteListener implements SearchOperationListener {

    /** Whether plain queries and sorted searches use the boxes. */
    public static final Setting<Boolean> REWRITE =
            Setting.boolSetting("index.range_box.rewrite", true, Setting.Property.IndexScope, Setting.Property.Dynamic);

    private record KnownBoxes(MappingLookup.CacheKey mapping, List<RangeBoxFieldType> types, List<BoxLayout> active) {}

    private final QueryCounters counters;
    private volatile boolean enabled;
    private volatile KnownBoxes known = new KnownBoxes(MappingLookup.EMPTY.cacheKey(), List.of(), List.of());

    private RewriteListener(QueryCounters counters, boolean enabled) {
        this.counters = counters;
        this.enabled = enabled;
    }

    /** Listens to the searches of {@code index}, which may get a box at any time. */
    public static void install(IndexModule index, QueryCounters counters) {
        RewriteListener listener = new RewriteListener(counters, REWRITE.get(index.getSettings()));
        index.addSettingsUpdateConsumer(REWRITE, enabled -> listener.enabled = enabled);
        index.addSearchOperationListener(listener);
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
        if (boxes.isEmpty() || search.query() == null) {
            return;
        }
        ShardId shard = search.indexShard().shardId();
        List<RangeBoxQuery> written = boxesWrittenIn(search.query());
        written.stream()
                .map(box -> box.filter().layout().name())
                .distinct()
                .forEach(box -> counters.of(shard, box).explicit().increment());
        LeftAlone leftAlone = LeftAlone.of(search);
        if (leftAlone == LeftAlone.LIMITED_AGGREGATIONS) {
            written.forEach(RangeBoxQuery::spellOut);
        }
        if (enabled && leftAlone == null) {
            useBoxes(search, boxes, shard);
        }
    }

    private void useBoxes(SearchContext search, List<BoxLayout> boxes, ShardId shard) {
        replaceQuery(
                search,
                new DeferredRewrite(
                        boxes,
                        search,
                        box -> counters.of(shard, box).rewritten().increment(),
                        box -> counters.of(shard, box).aggregated().increment()));
    }

    @Override
    public void onQueryPhase(SearchContext search, long tookInNanos) {
        QuerySearchResult result = search.queryResult();
        if (search.query() instanceof DeferredRewrite rewrite && rewrite.totalHits() >= 0 && !result.searchTimedOut()) {
            TopDocsAndMaxScore page = result.topDocs();
            page.topDocs.totalHits = new TotalHits(rewrite.totalHits(), TotalHits.Relation.EQUAL_TO);
            result.topDocs(page, result.sortValueFormats());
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

    /**
     * Sets the query to run, and keeps the parsed query as the user wrote it. Highlighters read that one, and must see
     * neither an alias's filter nor our stand-in. The only setter takes both from one object, asking it once.
     */
    private static void replaceQuery(SearchContext search, Query toRun) {
        ParsedQuery written = search.parsedQuery();
        search.parsedQuery(new ParsedQuery(written.query(), written) {
            private boolean handedOver;

            @Override
            public Query query() {
                if (handedOver) {
                    return super.query();
                }
                handedOver = true;
                return toRun;
            }
        });
    }
}
