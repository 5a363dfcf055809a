package dev.rangebox.elasticsearch.host;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.lucene.search.TopDocs;
import org.apache.lucene.search.TotalHits;
import org.elasticsearch.common.io.stream.BytesStreamOutput;
import org.elasticsearch.common.io.stream.NamedWriteableAwareStreamInput;
import org.elasticsearch.common.io.stream.NamedWriteableRegistry;
import org.elasticsearch.common.lucene.Lucene;
import org.elasticsearch.common.lucene.search.TopDocsAndMaxScore;
import org.elasticsearch.search.DocValueFormat;
import org.elasticsearch.search.builder.SearchSourceBuilder;
import org.elasticsearch.search.internal.SearchContext;
import org.elasticsearch.search.internal.ShardSearchContextId;
import org.elasticsearch.search.query.QuerySearchResult;
import org.elasticsearch.search.suggest.SortBy;
import org.elasticsearch.search.suggest.Suggest;
import org.elasticsearch.search.suggest.term.TermSuggestion;

/**
 * Gives a search whose query was narrowed to its page the total of its whole query.
 *
 * <p>Elasticsearch counts the hits itself, and puts the result into the request cache before it calls any listener. So
 * the true total travels within the result, as the size of a suggestion that the request did not ask for. After every
 * query phase, whether it ran or came from the cache, that note is taken out and becomes the total.
 */
public final class TrueTotal {
    static final Probe PROBE = new Probe("correct the total of a sorted page", TrueTotal::survivesTheCache);

    private static final String NOTE = "range_box total";

    private TrueTotal() {}

    /**
     * Declines a search that cannot be given its total.
     *
     * @throws Declined if this is one
     */
    public static void check(SearchContext search) {
        PROBE.require();
        if (suggests(search)) {
            throw new Declined("with [suggest], a page is not narrowed");
        }
    }

    /** Notes the total of a search that passed {@link #check}. It does nothing once the query phase has its hits. */
    public static void note(SearchContext search, long total) {
        if (search.queryResult().hasConsumedTopDocs()) {
            note(search.queryResult(), total);
        }
    }

    /** Must be called after every query phase on an index, even while boxes are turned off. */
    public static void apply(SearchContext search) {
        if (search.queryResult().suggest() != null && !suggests(search)) {
            apply(search.queryResult());
        }
    }

    private static boolean suggests(SearchContext search) {
        SearchSourceBuilder source = search.request().source();
        return source != null && source.suggest() != null;
    }

    private static void note(QuerySearchResult result, long total) {
        result.suggest(
                new Suggest(new ArrayList<>(List.of(new TermSuggestion(NOTE, Math.toIntExact(total), SortBy.SCORE)))));
    }

    private static void apply(QuerySearchResult result) {
        TermSuggestion note = result.suggest().getSuggestion(NOTE);
        if (note == null) {
            return;
        }
        result.suggest(null);
        if (!result.searchTimedOut()) {
            TopDocsAndMaxScore page = result.topDocs();
            page.topDocs.totalHits = new TotalHits(note.getSize(), TotalHits.Relation.EQUAL_TO);
            result.topDocs(page, result.sortValueFormats());
        }
    }

    /** Stores a result and loads it again, as the request cache does. */
    private static boolean survivesTheCache() throws IOException {
        QuerySearchResult stored = new QuerySearchResult();
        QuerySearchResult loaded = new QuerySearchResult();
        boolean unfinished = stored.hasConsumedTopDocs();
        note(stored, Integer.MAX_VALUE);
        TopDocs page = new TopDocs(new TotalHits(0, TotalHits.Relation.EQUAL_TO), Lucene.EMPTY_SCORE_DOCS);
        stored.topDocs(new TopDocsAndMaxScore(page, Float.NaN), new DocValueFormat[0]);
        NamedWriteableRegistry notes = new NamedWriteableRegistry(
                List.of(new NamedWriteableRegistry.Entry(Suggest.Suggestion.class, "term", TermSuggestion::new)));
        try (BytesStreamOutput out = new BytesStreamOutput()) {
            stored.writeToNoId(out);
            loaded.readFromWithId(
                    new ShardSearchContextId("probe", 0),
                    new NamedWriteableAwareStreamInput(out.bytes().streamInput(), notes));
        }
        apply(loaded);
        return unfinished
                && loaded.suggest() == null
                && loaded.topDocs().topDocs.totalHits.value() == Integer.MAX_VALUE;
    }
}
