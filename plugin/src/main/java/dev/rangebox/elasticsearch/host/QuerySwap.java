package dev.rangebox.elasticsearch.host;

import org.apache.lucene.search.Query;
import org.elasticsearch.index.query.ParsedQuery;
import org.elasticsearch.search.internal.SearchContext;

/**
 * Sets the query that a search runs, and keeps its parsed query as the user wrote it. Highlighters read that one, and
 * must see neither an alias's filter nor our stand-in. The only setter takes both from one object, asking it once.
 */
public final class QuerySwap {
    /** Without this piece no search is rewritten. */
    public static final Probe PROBE = new Probe("replace the query of a search");

    private QuerySwap() {}

    /** Must be called just before the query phase. If it fails, the search runs the query that it had. */
    @SuppressWarnings("ReferenceEquality") // the context must hold these very objects
    public static void swap(SearchContext search, Query toRun) {
        ParsedQuery written = search.parsedQuery();
        Query filtered = search.query();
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
        boolean swapped = search.query() == toRun && search.parsedQuery().query() == written.query();
        PROBE.verify(() -> swapped);
        if (!swapped) {
            search.parsedQuery(new ParsedQuery(filtered, written));
        }
    }
}
