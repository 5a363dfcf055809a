package dev.rangebox.elasticsearch.table;

import dev.rangebox.elasticsearch.compat.Release;
import dev.rangebox.elasticsearch.mapper.Dimension;
import dev.rangebox.parts.PartSource;
import dev.rangebox.plan.Crew;
import dev.rangebox.plan.DocValuesFeed;
import dev.rangebox.plan.Feed;
import dev.rangebox.plan.SummaryPlan;
import dev.rangebox.plan.SummaryRun;
import dev.rangebox.plan.TableSegment;
import dev.rangebox.rank.Costs.OfPlans;
import dev.rangebox.rank.Costs.OfTables;
import dev.rangebox.summary.Budget;
import dev.rangebox.summary.Criterion;
import dev.rangebox.summary.Meter;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.search.Query;
import org.elasticsearch.index.fielddata.SortedBinaryDocValues;
import org.elasticsearch.index.mapper.MappedFieldType;
import org.elasticsearch.index.query.QueryBuilder;
import org.elasticsearch.index.query.Rewriteable;
import org.elasticsearch.index.query.SearchExecutionContext;
import org.elasticsearch.search.internal.SearchContext;
import org.jspecify.annotations.Nullable;

/**
 * The query of one shard search as a filter on one box, and what that filter comes to in each segment. Each of those is
 * worked out once, when it is first needed, and serves every aggregation and the count.
 */
public final class TableSearch implements BoxView {
    private final TableBox box;
    private final Asked asked;
    private final SearchContext search;
    private final Budget budget;
    private final QueryReader reader;
    private final QueryMatches matches;
    private final QueryMasks masks;
    private final Criterion filter;
    private final List<LeafReaderContext> leaves;
    private final List<LeafReaderContext> bySize = new ArrayList<>();
    private final @Nullable InSegment[] segments;
    private final Map<Dimension, long[]> extremes = new HashMap<>();

    /** For each segment, the hits or -1. */
    private final int[] hits;

    /**
     * What is asked of every box in one search.
     *
     * @param query the query as Elasticsearch built it
     * @param rewritten the same as Lucene will run it
     * @param held whether to look at the segments. A box that is only supposed is judged by the request alone
     * @param meter is charged with what is kept until the search ends
     */
    public record Asked(SearchContext search, Query query, Query rewritten, boolean held, Budget budget, Meter meter) {}

    private static final class InSegment {
        final TableSegment.Leaf leaf;
        final TableBox.Opened tables;
        final int columns;

        @Nullable
        List<Feed> feeds;

        InSegment(TableSegment.Leaf leaf, TableBox.Opened tables, int columns) {
            this.leaf = leaf;
            this.tables = tables;
            this.columns = columns;
        }
    }

    /** Reads a search's query in terms of a box. It looks at no table yet. */
    public TableSearch(TableBox box, Asked asked) throws IOException {
        this.box = box;
        this.asked = asked;
        search = asked.search;
        budget = asked.budget;
        leaves = search.searcher().getLeafContexts();
        reader = new QueryReader(box, search, budget);
        matches = new QueryMatches(asked::rewritten, search.searcher(), asked.meter);
        masks = new QueryMasks(search.searcher(), asked.rewritten, matches, asked.meter);
        filter = criterion(asked.query, true);
        segments = new InSegment[leaves.size()];
        hits = new int[leaves.size()];
        Arrays.fill(hits, -1);
    }

    private Criterion criterion(Query query, boolean required) throws IOException {
        QueryReader.Split split = reader.split(query);
        Query rest = split.rest();
        return rest == null
                ? split.checked()
                : Criterion.and(List.of(split.checked(), masks.add(rest, required, budget)));
    }

    public TableBox box() {
        return box;
    }

    public Criterion filter() {
        return filter;
    }

    /** The bits of the masks among some columns. */
    public static long masksIn(long columns) {
        return columns & (-1L << TableBox.FIRST_MASK);
    }

    /** Whether Lucene has to find a part of the query. */
    public boolean isMasked() {
        return masksIn(filter.columns()) != 0;
    }

    /** The fields of conditions, read so far, that Lucene has to check for want of a column. */
    public Set<String> lackingFields() {
        return reader.lacking();
    }

    /** Whether further columns would leave nothing of the search's own query to Lucene. */
    public boolean lacksOnlyColumns() {
        return !reader.lacking().isEmpty() && reader.unreadable().isEmpty();
    }

    /** Names the clauses that are left to Lucene, for the user. */
    public String maskedClauses() {
        return reader.unreadable().stream()
                .findFirst()
                .map(QueryReader::describe)
                .orElse("a part of the query");
    }

    /** The fields that have a bit in some columns. */
    public List<Dimension> fieldsIn(long columns) {
        return box.columns().stream()
                .filter(field -> (columns & TableBox.bitsOf(field)) != 0)
                .toList();
    }

    public boolean isHeld() {
        return asked.held;
    }

    public Meter meter() {
        return asked.meter;
    }

    @Override
    public SearchContext search() {
        return search;
    }

    @Override
    public Budget budget() {
        return budget;
    }

    @Override
    public Dimension column(String name, boolean measured) {
        return box.column(TableBox.path(name, search.getSearchExecutionContext()), measured);
    }

    /**
     * The search's own context is frozen by now, and would refuse to read {@code now} or to compile a script, so this
     * builds the query in a copy.
     */
    @Override
    public Criterion criterion(QueryBuilder other) throws IOException {
        SearchExecutionContext frozen = search.getSearchExecutionContext();
        // Elasticsearch has built the same query within its circuit breaker, and nothing would release a copy's bytes.
        SearchExecutionContext copy = Release.copy(frozen);
        copy.setAllowedFields(frozen::isFieldMapped);
        return criterion(Rewriteable.rewrite(other, copy, true).toQuery(copy), false);
    }

    /** An automatic box opens a segment again if it has been given more columns since. */
    private InSegment in(LeafReaderContext context) throws IOException {
        InSegment known = segments[context.ord];
        if (known == null || known.columns != box.columns().size()) {
            budget.spend(OfTables.TABLE / 4);
            TableSegment.Leaf leaf = new TableSegment.Leaf(
                    context.reader(), context.ord, column -> masks.in(column, context), asked.meter);
            known = new InSegment(leaf, box.open(context, leaf), box.columns().size());
            segments[context.ord] = known;
        }
        return known;
    }

    /**
     * A segment's tables, if they give this user the right answer for the filter and some more columns; or else null.
     *
     * @param listing whether the documents are needed, and not only their values
     */
    public @Nullable TableSegment covering(LeafReaderContext leaf, long columns, boolean listing) throws IOException {
        long used = columns | filter.columns();
        TableSegment tables = asked.held ? in(leaf).tables.covering(used, filter) : null;
        return tables != null && (tables.hasEveryDocument() || !(listing || masksIn(used) != 0)) ? tables : null;
    }

    /** The hits of a segment, from tables that {@link #covering} gave. */
    public List<Feed> feeds(LeafReaderContext leaf, TableSegment tables) throws IOException {
        InSegment segment = in(leaf);
        if (segment.feeds == null) {
            segment.feeds = tables.feeds(filter, budget);
            masks.setRowsLeft(
                    leaf,
                    segment.feeds.stream().mapToDouble(Feed::hitsBesideMasks).sum());
        }
        return segment.feeds;
    }

    /** The hits of a segment that is not covered, from its query and the doc values of some columns. */
    public List<Feed> plainFeeds(LeafReaderContext leaf, long columns) throws IOException {
        budget.spend(OfTables.TABLE / 4);
        double estimate = (double) Math.min(matches.cost(leaf), leaf.reader().numDocs());
        List<DocValuesFeed.FieldColumn> fields = fieldsIn(columns).stream()
                .map(field -> new DocValuesFeed.FieldColumn(
                        field.name(), field.axis(), field.geo(), () -> binaryTerms(field, leaf)))
                .toList();
        masks.setRowsLeft(leaf, estimate);
        return estimate == 0
                ? List.of()
                : List.of(new DocValuesFeed(in(leaf).leaf, fields, () -> matches.iterator(leaf), estimate));
    }

    /** Each type packs its binary doc values in its own way, so only its own field data can read them. */
    private PartSource.DocumentTerms binaryTerms(Dimension field, LeafReaderContext leaf) {
        SearchExecutionContext context = search.getSearchExecutionContext();
        SortedBinaryDocValues values = context.getForField(
                        context.getFieldType(field.name()), MappedFieldType.FielddataOperation.SEARCH)
                .load(leaf)
                .getBytesValues();
        return (doc, action) -> {
            for (int left = values.advanceExact(doc) ? values.docValueCount() : 0; left > 0; left--) {
                action.accept(values.nextValue());
            }
        };
    }

    /** The time that has gone into the masks among some columns once they are sized. The ordinary way takes it again. */
    public double sizingNanos(long columns) throws IOException {
        return masks.sizingNanos(columns);
    }

    /** About how many hits there are at most, where a word in the query tells that quickly; or else infinity. */
    public double fewestMatches() throws IOException {
        return isMasked() ? masks.fewestMatches(filter.columns(), largestFirst()) : Double.POSITIVE_INFINITY;
    }

    private ColumnFacts factsOf(Dimension column) throws IOException {
        List<@Nullable TableSegment> all = new ArrayList<>();
        for (int ord = 0; asked.held && ord < leaves.size(); ord++) {
            all.add(in(leaves.get(ord)).tables.covering(TableBox.bitsOf(column), Criterion.none()));
        }
        // If no segment has the column, nothing that reads it is answered.
        return new ColumnFacts(column, leaves, all.stream().allMatch(Objects::isNull) ? List.of() : all);
    }

    @Override
    public long[] extremeKeys(Dimension column) throws IOException {
        long[] known = extremes.get(column);
        if (known == null) {
            // The field's own points tell it without a table being opened.
            boolean indexed = asked.held
                    && column.kind() == Dimension.Kind.NUMBER
                    && Release.hasPoints(search.getSearchExecutionContext().getFieldType(column.name()));
            ColumnFacts facts = indexed
                    ? new ColumnFacts(column, leaves, Collections.nCopies(leaves.size(), null))
                    : factsOf(column);
            known = facts.extremeKeys();
            extremes.put(column, known);
        }
        return known;
    }

    @Override
    public boolean mayHaveSeveral(Dimension column) throws IOException {
        return factsOf(column).mayHaveSeveral();
    }

    @Override
    public boolean keepsRepeatedTerms() {
        return box instanceof AutoTables;
    }

    @Override
    public boolean mayHold(Dimension column, long key) throws IOException {
        return factsOf(column).mayHold(key);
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
        double saved = OfPlans.SLIGHT_LOSS;
        for (LeafReaderContext leaf : largestFirst()) {
            if (counts[leaf.ord] < 0 && (total > enough || leaf.reader().numDocs() == 0)) {
                counts[leaf.ord] = 0;
            }
            TableSegment tables = counts[leaf.ord] < 0 && saved >= 0 ? covering(leaf, 0, false) : null;
            if (tables != null) {
                List<Feed> feeds = feeds(leaf, tables);
                double ordinary = Feed.plainCountNanos(feeds)
                        + forHit * feeds.stream().mapToDouble(Feed::hits).sum();
                budget.earn(ordinary);
                SummaryPlan plan = SummaryPlan.counting(feeds, saved + ordinary, budget);
                saved = plan == null ? -1 : saved + ordinary - plan.nanos();
                counts[leaf.ord] = plan == null
                        ? -1
                        : (int) SummaryRun.of(plan, Crew.ALONE, asked.meter).hits(feeds);
                total += Math.max(0, counts[leaf.ord]);
            }
        }
        return counts;
    }

    /** The segments in the order in which they are planned, so that those which can save the most pay for the rest. */
    public List<LeafReaderContext> largestFirst() {
        if (bySize.isEmpty()) {
            bySize.addAll(leaves);
            bySize.sort(Comparator.comparingInt(leaf -> -leaf.reader().maxDoc()));
        }
        return bySize;
    }
}
