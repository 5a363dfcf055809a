package dev.rangebox.elasticsearch.table;

import dev.rangebox.aggregate.BoxAggregator;
import dev.rangebox.aggregate.BoxSegment;
import dev.rangebox.aggregate.DocValuesColumn;
import dev.rangebox.aggregate.Filter;
import dev.rangebox.aggregate.Guard;
import dev.rangebox.aggregate.Summary;
import dev.rangebox.elasticsearch.compat.Release;
import dev.rangebox.elasticsearch.host.Declined;
import dev.rangebox.elasticsearch.mapper.BoxLayout;
import dev.rangebox.elasticsearch.mapper.Dimension;
import dev.rangebox.elasticsearch.mapper.RootDocuments;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.lucene.index.LeafReader;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.search.DocIdSetIterator;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.ScoreMode;
import org.apache.lucene.search.Scorer;
import org.apache.lucene.search.ScorerSupplier;
import org.apache.lucene.search.Weight;
import org.apache.lucene.util.IOSupplier;
import org.elasticsearch.index.query.QueryBuilder;
import org.elasticsearch.index.query.Rewriteable;
import org.elasticsearch.index.query.SearchExecutionContext;
import org.elasticsearch.search.internal.SearchContext;
import org.jspecify.annotations.Nullable;

/** The query of one shard search as a filter on one box, and that box's segments. */
public final class TableSearch {
    /** The nanoseconds that a search may lose by counting from the box, which are too few to notice. */
    private static final double FEW = 50_000;

    private final BoxLayout layout;
    private final TableFields fields;
    private final Query query;
    private final Filter filter;
    private final IndexSearcher searcher;
    private final SearchContext search;
    private final SearchGuard guard;
    private final List<BoxSegment> segments = new ArrayList<>();
    private final boolean held;

    /** For each segment: the hits, or -1; and a bit for each column that is known to be covered, or not to be. */
    private final int[] hits;

    private final int[] covered;
    private final int[] uncovered;
    private @Nullable Weight matches;

    /**
     * Reads a search's query, as Elasticsearch built it, in terms of a box.
     *
     * @param held whether the index really has the box. One that is only proposed is judged by the request alone
     * @throws Declined if the box cannot answer all of the query
     */
    public TableSearch(BoxLayout layout, Query query, SearchContext search, boolean held) {
        if (layout.nestedPath() != null) {
            throw new Declined("[" + layout.name() + "] is within the nested field [" + layout.nestedPath() + "]");
        }
        this.layout = layout;
        this.fields = new TableFields(layout, search.getSearchExecutionContext());
        this.query = query;
        this.filter = fields.filter(query);
        this.searcher = search.searcher();
        this.search = search;
        this.guard = new SearchGuard(search);
        this.held = held;
        hits = new int[searcher.getLeafContexts().size()];
        Arrays.fill(hits, -1);
        covered = new int[hits.length];
        uncovered = new int[hits.length];
    }

    /** The boxes that can answer all of a query, those with the fewest axes first. */
    public static List<TableSearch> all(List<BoxLayout> boxes, Query query, SearchContext search) {
        List<TableSearch> able = new ArrayList<>();
        for (BoxLayout box : boxes) {
            try {
                able.add(new TableSearch(box, query, search, true));
            } catch (Declined e) {
                // Another box may answer it.
            }
        }
        able.sort(Comparator.comparingInt(box -> box.layout.axes()));
        return able;
    }

    public BoxLayout layout() {
        return layout;
    }

    public TableFields fields() {
        return fields;
    }

    public Filter filter() {
        return filter;
    }

    /**
     * Another query of the same search as a filter. The search's own context is frozen by now, and would refuse to read
     * {@code now} or to compile a script, so this builds it in a copy.
     *
     * @throws Declined if the box cannot answer all of it
     */
    public Filter filter(QueryBuilder other) throws IOException {
        SearchExecutionContext frozen = search.getSearchExecutionContext();
        // Elasticsearch has built the same query within its circuit breaker, and nothing would release a copy's bytes.
        SearchExecutionContext copy = Release.copy(frozen);
        copy.setAllowedFields(frozen::isFieldMapped);
        return fields.filter(Rewriteable.rewrite(other, copy, true).toQuery(copy));
    }

    /** What {@code now} means in the search. */
    public long nowInMillis() {
        return search.request().nowInMillis();
    }

    public boolean isHeld() {
        return held;
    }

    /** Checks for cancellation and the timeout, and charges the circuit breaker. Threads may share it. */
    public Guard guard() {
        return guard;
    }

    /** Returns to the circuit breaker all that the box has taken so far. */
    public void releaseMemory() {
        guard.close();
    }

    /** The box in each segment. */
    public List<BoxSegment> segments() throws IOException {
        while (held && segments.size() < hits.length) {
            LeafReader reader = searcher.getLeafContexts().get(segments.size()).reader();
            segments.add(new BoxSegment(reader, layout.field(), guard));
        }
        return segments;
    }

    /**
     * Whether the box gives this user the right answer in a segment, for the filter and some more columns.
     *
     * <p>It does not if the segment has no structure, if field-level security hides a field in use, if some document has
     * a value there that the box lacks, or if a nested document could match. Any other document that is older than the
     * box has no value in those fields, just as its row has none.
     */
    public boolean covers(LeafReaderContext leaf, int columns) throws IOException {
        int used = columns | filter.axes();
        BoxSegment segment = segments().get(leaf.ord);
        if (!segment.hasStructure()) {
            return false;
        }
        LeafReader reader = leaf.reader();
        boolean whole = segment.documents() == reader.maxDoc();
        boolean nested = !whole && RootDocuments.areMixedWithNested(reader);
        for (Dimension field : layout.columns()) {
            int bit = 1 << field.axis();
            if ((used & field.columnBits()) != 0 && (bit & (covered[leaf.ord] | uncovered[leaf.ord])) == 0) {
                int inBox = segment.documentsWith(field.axis());
                boolean holds = reader.getFieldInfos().fieldInfo(field.name()) == null
                        ? inBox == 0
                        : !(nested && field.partOfId()) && (whole || inBox >= field.mostDocuments(reader));
                (holds ? covered : uncovered)[leaf.ord] |= field.columnBits();
            }
        }
        return (used & uncovered[leaf.ord]) == 0 && !(nested && filter.acceptsEmpty());
    }

    /** Whether a key may occur in a field. */
    public boolean mayHold(Dimension field, long key) throws IOException {
        for (int ord = 0; ord < segments().size(); ord++) {
            LeafReaderContext leaf = searcher.getLeafContexts().get(ord);
            boolean known = covers(leaf, 1 << field.axis());
            if (known
                    ? segments.get(ord).count(Filter.keys(field.axis(), key)) > 0
                    : leaf.reader().getFieldInfos().fieldInfo(field.name()) != null) {
                return true;
            }
        }
        return false;
    }

    /** The quicker way to a segment's hits: the box if it covers the segment, or else the query and doc values. */
    public BoxAggregator.Source source(BoxAggregator aggregator, LeafReaderContext leaf, int columns)
            throws IOException {
        if (covers(leaf, columns)) {
            return aggregator.fromBox(segments.get(leaf.ord));
        }
        Weight weight = matches();
        ScorerSupplier candidates = weight.scorerSupplier(leaf);
        List<DocValuesColumn> read = layout.columns().stream()
                .filter(field -> (columns & field.columnBits()) != 0)
                .map(field -> new DocValuesColumn(field.name(), field.axis(), field.geo()))
                .toList();
        IOSupplier<DocIdSetIterator> docs = () -> {
            Scorer scorer = weight.scorer(leaf);
            return scorer == null ? DocIdSetIterator.empty() : scorer.iterator();
        };
        long estimate = candidates == null
                ? 0
                : Math.min(candidates.cost(), leaf.reader().numDocs());
        return aggregator.fromDocValues(leaf.reader(), read, docs, estimate);
    }

    private Weight matches() throws IOException {
        if (matches == null) {
            matches = searcher.createWeight(searcher.rewrite(query), ScoreMode.COMPLETE_NO_SCORES, 1);
        }
        return matches;
    }

    /** Notes the hits of a segment, which an aggregation has counted on its way. */
    public void setHits(LeafReaderContext leaf, long count) {
        hits[leaf.ord] = (int) count;
    }

    /**
     * The hits of each segment, or -1 where the box cannot count them quickly. Once they add up to more than {@code
     * enough}, the segments that are not counted yet are given as zero.
     *
     * <p>The largest go first, and what they save may be spent on the rest. When that runs out it tries no more.
     *
     * @param forHit the nanoseconds that the ordinary way would spend on a hit, beyond finding it
     */
    public int[] hits(int enough, double forHit) throws IOException {
        int[] counts = hits.clone();
        long total =
                IntStream.of(counts).filter(count -> count > 0).asLongStream().sum();
        BoxAggregator counter = new BoxAggregator(filter, Summary.COUNT, guard);
        List<LeafReaderContext> leaves = new ArrayList<>(searcher.getLeafContexts());
        leaves.sort(Comparator.comparingInt(leaf -> -leaf.reader().maxDoc()));
        double saved = FEW;
        for (LeafReaderContext leaf : leaves) {
            if (counts[leaf.ord] < 0 && (total > enough || leaf.reader().numDocs() == 0)) {
                counts[leaf.ord] = 0;
            } else if (counts[leaf.ord] < 0 && saved >= 0 && covers(leaf, 0)) {
                BoxAggregator.Source source = counter.fromBox(segments.get(leaf.ord));
                saved += source.savedOnCount() + forHit * source.hits();
                counts[leaf.ord] =
                        saved >= 0 ? (int) counter.run(List.of(source)).count() : -1;
                total += Math.max(0, counts[leaf.ord]);
            }
        }
        return counts;
    }
}
