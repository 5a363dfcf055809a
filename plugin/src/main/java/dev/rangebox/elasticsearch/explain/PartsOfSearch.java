package dev.rangebox.elasticsearch.explain;

import dev.rangebox.elasticsearch.auto.AutoShard;
import dev.rangebox.elasticsearch.auto.IndexPatterns;
import dev.rangebox.elasticsearch.rewrite.SearchPlan;
import dev.rangebox.elasticsearch.settings.Switches;
import dev.rangebox.parts.Part;
import java.io.IOException;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.function.BiConsumer;
import org.elasticsearch.common.settings.ClusterSettings;
import org.elasticsearch.index.query.QueryBuilder;
import org.elasticsearch.search.SearchService;
import org.elasticsearch.search.internal.SearchContext;
import org.elasticsearch.search.internal.ShardSearchRequest;
import org.elasticsearch.tasks.CancellableTask;

/** Works out which parts of a shard's automatic box a search could use, however cheap the search is. */
public final class PartsOfSearch {
    private final SearchContexts contexts;
    private final Switches switches;

    public PartsOfSearch(SearchService searches, ClusterSettings settings, Switches switches) {
        this.contexts = new SearchContexts(searches, settings);
        this.switches = switches;
    }

    /**
     * Hands over the parts while the search's context is open. They cover the clauses that make no difference on this
     * shard today. There are none if the shard has documents of which clearly none matches, as in an older index.
     */
    public void find(ShardSearchRequest request, CancellableTask task, BiConsumer<AutoShard, Set<Part>> action)
            throws IOException {
        QueryBuilder written = request.source().query();
        try (SearchContext search = contexts.open(request, task)) {
            Subject subject = Subject.of(search, written, contexts.visibleFields(search), switches);
            AutoShard auto = subject.auto();
            if (auto == null) {
                throw new IllegalStateException(
                        "the index does not match [" + IndexPatterns.SETTING.getKey() + "] on this node");
            }
            SearchPlan.Boxes boxes = new SearchPlan.Boxes(subject.activeBoxes(), auto, false);
            Set<Part> parts = new LinkedHashSet<>();
            if (!subject.matchesNothing()) {
                parts.addAll(new Verdicts(subject, boxes, false).plan().parts());
            }
            if (!subject.matchesNothing() || search.searcher().getIndexReader().maxDoc() == 0) {
                parts.addAll(new Verdicts(subject, boxes, true).plan().parts());
            }
            action.accept(auto, parts);
        }
    }
}
