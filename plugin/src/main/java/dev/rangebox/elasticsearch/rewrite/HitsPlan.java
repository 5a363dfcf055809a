package dev.rangebox.elasticsearch.rewrite;

import dev.rangebox.elasticsearch.filter.RangeBoxQuery;
import dev.rangebox.elasticsearch.host.Declined;
import dev.rangebox.elasticsearch.mapper.BoxLayout;
import dev.rangebox.elasticsearch.mapper.Dimension;
import dev.rangebox.elasticsearch.sort.PageBound;
import dev.rangebox.elasticsearch.sort.SortShortcut;
import dev.rangebox.elasticsearch.table.AutoTables;
import dev.rangebox.elasticsearch.table.MappedTables;
import dev.rangebox.elasticsearch.table.RangeBoxTableQuery;
import dev.rangebox.elasticsearch.table.TableBox;
import dev.rangebox.elasticsearch.table.TableSearch;
import dev.rangebox.rank.Costs.OfPlans;
import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.search.Query;
import org.elasticsearch.search.internal.SearchContext;
import org.jspecify.annotations.Nullable;

/** What a box does for the hits of a search that no aggregation needs to collect: count them, or find their page. */
public sealed interface HitsPlan {
    /**
     * The query to run in the place of the search's own.
     *
     * @param totalHits how many documents the search's own query matches if this one matches fewer, or else -1
     */
    record Shortcut(Query query, long totalHits) {}

    /** Asks the box. Returns null if the hits turn out too few for a page, or quicker to count without it. */
    @Nullable
    Shortcut run(Query query, SearchContext search) throws IOException;

    /** The whole query is a box of numbers, which counts it. */
    record CountInBox() implements HitsPlan {
        @Override
        public Shortcut run(Query query, SearchContext search) throws IOException {
            return new Shortcut(RangeBoxQuery.counted(query, search.getSearchExecutionContext()), -1);
        }
    }

    /** The whole query is a box of numbers, which finds its best hits by one of its dimensions. */
    record PageInBox(String box, Dimension by) implements HitsPlan {
        @Override
        public @Nullable Shortcut run(Query query, SearchContext search) throws IOException {
            SortShortcut page = SortShortcut.of(query, search);
            return page == null ? null : new Shortcut(page.query(), page.totalHits());
        }
    }

    /**
     * Tables count the hits.
     *
     * @param by the time on which they also bound the page, or null if the search asks for none
     */
    record InTables(TableSearch box, @Nullable Dimension by) implements HitsPlan {
        /**
         * The plan of a search without aggregations.
         *
         * @throws Declined unless tables may be quicker. Lucene counts and sorts one field by itself
         */
        static InTables of(TableSearch box, SearchContext search) {
            TableBox tables = box.box();
            boolean awaits = tables instanceof AutoTables auto && auto.awaitsColumns();
            if (box.isMasked() && !(awaits && box.lacksOnlyColumns())) {
                throw masked(box);
            }
            Dimension by = search.size() == 0 ? null : PageBound.sortedBy(box, search);
            List<Dimension> fields = box.fieldsIn(box.filter().columns() | (by == null ? 0 : TableBox.bitsOf(by)));
            if (fields.stream().mapToInt(Dimension::axes).sum()
                            + box.lackingFields().size()
                    < BoxLayout.MIN_AXES) {
                throw new Declined("the search uses only "
                        + fields.stream().map(Dimension::name).toList() + ", and one field is as quick without a box");
            }
            return new InTables(box, by);
        }

        private static Declined masked(TableSearch box) {
            return box.lacksOnlyColumns() && box.box() instanceof MappedTables
                    ? new Declined(
                            box.box().name(), box.lackingFields().iterator().next(), false)
                    : new Declined(
                            "only Lucene can find " + box.maskedClauses() + ", and it counts and sorts on its way");
        }

        /**
         * Declines unless some segment has what it reads.
         *
         * @throws Declined if none has
         */
        void checkReady() throws IOException {
            for (LeafReaderContext leaf : box.largestFirst()) {
                if (box.isHeld() && !box.isMasked() && box.covering(leaf, 0, false) != null) {
                    return;
                }
            }
            if (box.isHeld()) {
                throw PanelPlan.notYet(box);
            }
        }

        @Override
        public @Nullable Shortcut run(Query query, SearchContext search) throws IOException {
            int tracked = search.trackTotalHitsUpTo();
            int[] hits = box.hits(tracked, by == null ? 0 : OfPlans.SORTED_HIT);
            long total = IntStream.of(hits).asLongStream().sum();
            if (by == null) {
                // Whether exactly so many hits are "at least" so many depends on how Lucene meets them.
                boolean counts = total != tracked && IntStream.of(hits).anyMatch(count -> count >= 0);
                return counts ? new Shortcut(RangeBoxTableQuery.counted(query, hits), -1) : null;
            }
            Query page = IntStream.of(hits).anyMatch(count -> count < 0) ? null : PageBound.of(box, by, search);
            return page == null
                    ? null
                    : new Shortcut(
                            RangeBoxTableQuery.narrowed(query, page, search.searcher()),
                            tracked == SearchContext.TRACK_TOTAL_HITS_DISABLED ? -1 : total);
        }
    }
}
