package dev.rangebox.elasticsearch.explain;

import dev.rangebox.elasticsearch.aggregations.stock.BoxedAggregations;
import dev.rangebox.elasticsearch.aggregations.stock.PanelPlan;
import dev.rangebox.elasticsearch.compat.Release;
import dev.rangebox.elasticsearch.filter.BoxFilter;
import dev.rangebox.elasticsearch.filter.RangeBoxQuery;
import dev.rangebox.elasticsearch.filter.Subqueries;
import dev.rangebox.elasticsearch.host.Declined;
import dev.rangebox.elasticsearch.mapper.BoxLayout;
import dev.rangebox.elasticsearch.mapper.Dimension;
import dev.rangebox.elasticsearch.rewrite.BoxedQuery;
import dev.rangebox.elasticsearch.rewrite.LeftAlone;
import dev.rangebox.elasticsearch.rewrite.RewriteListener;
import dev.rangebox.elasticsearch.rewrite.TableShortcut;
import dev.rangebox.elasticsearch.sort.PageBound;
import dev.rangebox.elasticsearch.sort.SortShortcut;
import dev.rangebox.elasticsearch.table.TableSearch;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.search.MatchNoDocsQuery;
import org.apache.lucene.search.Query;
import org.apache.lucene.util.IOConsumer;
import org.elasticsearch.common.breaker.CircuitBreakingException;
import org.elasticsearch.search.aggregations.AggregationBuilder;
import org.elasticsearch.search.aggregations.Aggregator;
import org.elasticsearch.search.aggregations.support.AggregationContext;
import org.elasticsearch.search.internal.SearchContext;
import org.jspecify.annotations.Nullable;

/**
 * Puts the questions of a real search to the classes that decide them, in the same order, and runs nothing. Each method
 * gives the verdict of the box that answers a part, or throws {@link Declined}.
 */
final class Rehearsal {

    /** One part of a search: its query, its sort or an aggregation. */
    interface Part {
        Verdict in(Rehearsal rehearsal) throws IOException;
    }

    private final Subject subject;
    private final SearchContext search;
    private final List<BoxLayout> boxes;
    private final boolean held;
    private final Query query;
    private final Query rewritten;
    private final Map<String, TableSearch> tables = new HashMap<>();

    private Rehearsal(Subject subject, List<BoxLayout> boxes, boolean held, boolean asAsked) {
        this.subject = subject;
        this.search = subject.search();
        this.boxes = boxes;
        this.held = held;
        this.query = asAsked ? subject.asked() : search.query();
        this.rewritten = asAsked ? subject.asked() : subject.rewritten();
    }

    /** With the boxes of the index, and its segments as they are. */
    static Rehearsal real(Subject subject) {
        return new Rehearsal(subject, subject.activeBoxes(), true, false);
    }

    /** As if every segment had this box. On a shard without hits, the request alone decides. */
    static Rehearsal supposing(Subject subject, BoxLayout box) {
        return new Rehearsal(subject, List.of(box), false, subject.matchesNothing());
    }

    /** As if every segment had this box, and every clause of the query made a difference. */
    static Rehearsal asAsked(Subject subject, BoxLayout box) {
        return new Rehearsal(subject, List.of(box), false, true);
    }

    Verdict query() throws IOException {
        Verdict ranges = ranges();
        if (ranges != null) {
            return ranges;
        }
        checkVeto();
        if (Subqueries.unwrap(rewritten) instanceof MatchNoDocsQuery) {
            throw new Declined("the query matches no document here, which takes no box");
        }
        TableSearch box = search.aggregations() == null ? firstThat(this::checkShortcut) : aggregatingBox();
        List<String> fields = box.layout().namesOn(box.filter().axes());
        if (fields.isEmpty()) {
            throw new Declined("the query filters by no field");
        }
        return dimensionsOf(box.layout().name(), fields);
    }

    /** The verdict of the box of numbers that takes the most of the query's ranges, or null if none takes any. */
    @Nullable
    Verdict ranges() throws IOException {
        BoxedQuery boxed = boxed();
        List<String> fields = List.of();
        String best = null;
        for (RangeBoxQuery box : RewriteListener.boxesWrittenIn(boxed.query())) {
            List<String> own = fieldsOf(box);
            if (own.size() > fields.size() && answers(box.filter())) {
                fields = own;
                best = box.filter().layout().name();
            }
        }
        if (best != null) {
            return dimensionsOf(best, fields);
        }
        // A visitor does not enter every kind of query.
        return boxed.boxes().stream()
                .sorted()
                .findFirst()
                .map(box -> new Verdict(box, "an inner query has ranges on dimensions of [" + box + "]", 1))
                .orElse(null);
    }

    static List<String> fieldsOf(RangeBoxQuery box) {
        return box.filter().clauses().stream()
                .map(BoxFilter.Clause::dimension)
                .sorted(Comparator.comparingInt(Dimension::axis))
                .map(Dimension::name)
                .distinct()
                .toList();
    }

    /** The query with the boxes that the user wrote, and those that the rewrite brings in. */
    BoxedQuery boxed() throws IOException {
        return BoxedQuery.of(rewritten, subject.veto() == null ? boxes : List.of(), search, held);
    }

    private boolean answers(BoxFilter box) throws IOException {
        if (!boxes.contains(box.layout())
                || !box.layout().findsHits()
                || LeftAlone.of(search) == LeftAlone.LIMITED_AGGREGATIONS) {
            return false;
        }
        for (LeafReaderContext segment : search.searcher().getLeafContexts()) {
            if (held && box.covers(segment.reader())) {
                return true;
            }
        }
        return !held;
    }

    Verdict sort() throws IOException {
        checkVeto();
        SortShortcut.firstKey(search);
        if (search.aggregations() != null) {
            return pageBesideAggregations();
        }
        Declined byRanges = null;
        if (Subqueries.unwrap(boxed().query()) instanceof RangeBoxQuery box && answers(box.filter())) {
            try {
                return sortedBy(SortShortcut.sortedBy(box, search), box.filter().layout());
            } catch (Declined e) {
                byRanges = e;
            }
        }
        try {
            TableSearch box = firstThat(this::checkShortcut);
            return sortedBy(PageBound.sortedBy(box, search), box.layout());
        } catch (Declined e) {
            throw byRanges == null ? e : byRanges;
        }
    }

    private Verdict pageBesideAggregations() throws IOException {
        for (AggregationBuilder request : subject.aggregations()) {
            try {
                boxFor(request);
            } catch (Declined e) {
                throw new Declined("the aggregation [" + request.getName() + "] collects every hit the ordinary way");
            }
        }
        TableSearch box = aggregatingBox();
        Dimension by = PageBound.sortedBy(box, search);
        if (held && PageBound.of(box, by, search) == null) {
            throw new Declined("no segment of [" + box.layout().name() + "] has a full page of hits");
        }
        return sortedBy(by, box.layout());
    }

    Verdict aggregation(AggregationBuilder request) throws IOException {
        checkVeto();
        String box = boxFor(request).layout().name();
        return new Verdict(box, "[" + box + "] has every field of the query and of [" + request.getName() + "]", 0);
    }

    private TableSearch boxFor(AggregationBuilder request) throws IOException {
        BoxedAggregations.check(search);
        Aggregator stock = Objects.requireNonNull(subject.stock().get(request.getName()));
        AggregationContext context = search.aggregations().factories().context();
        return firstThat(box -> new PanelPlan(request, stock, context, box));
    }

    /** The box of the first aggregation that has one. */
    private TableSearch aggregatingBox() throws IOException {
        for (AggregationBuilder request : subject.aggregations()) {
            try {
                return boxFor(request);
            } catch (Declined e) {
                // A later one may have a box.
            }
        }
        // If the query is at fault, this says how.
        firstThat(box -> {});
        throw new Declined("the aggregations collect every hit the ordinary way, and no box of numbers takes two of"
                + " the query's ranges");
    }

    private void checkShortcut(TableSearch box) throws IOException {
        TableShortcut.check(box, search);
        if (!held || TableShortcut.of(rewritten, box, search) != null) {
            return;
        }
        String name = box.layout().name();
        for (LeafReaderContext segment : search.searcher().getLeafContexts()) {
            if (box.covers(segment, 0)) {
                throw new Declined("these hits are too few for a page, or quicker to count without [" + name + "]");
            }
        }
        throw new Declined("no segment has all of its documents in [" + name + "] yet");
    }

    /** The box with the fewest axes that takes the query and passes a test. Otherwise it gives each box's reason. */
    private TableSearch firstThat(IOConsumer<TableSearch> test) throws IOException {
        List<Declined> reasons = new ArrayList<>();
        for (BoxLayout layout :
                boxes.stream().sorted(Comparator.comparingInt(BoxLayout::axes)).toList()) {
            Release.checkCancelled(search.searcher());
            try {
                TableSearch box =
                        tables.computeIfAbsent(layout.name(), name -> new TableSearch(layout, query, search, held));
                try {
                    test.accept(box);
                    return box;
                } finally {
                    box.releaseMemory();
                }
            } catch (Declined e) {
                reasons.add(e);
            } catch (CircuitBreakingException e) {
                reasons.add(new Declined("the [request] circuit breaker has no room for [" + layout.name() + "]"));
            }
        }
        throw reasons.size() == 1
                ? reasons.getFirst()
                : new Declined(
                        reasons.stream().map(Declined::getMessage).distinct().collect(Collectors.joining("; ")));
    }

    private void checkVeto() {
        String veto = subject.veto();
        if (veto != null) {
            throw new Declined(veto);
        }
    }

    private static Verdict dimensionsOf(String box, List<String> fields) {
        String are = fields.size() == 1 ? " is a dimension" : " are dimensions";
        return new Verdict(box, listed(fields) + are + " of [" + box + "]", fields.size());
    }

    private static Verdict sortedBy(Dimension by, BoxLayout box) {
        return new Verdict(box.name(), "[" + box.name() + "] finds the page by [" + by.name() + "]", 0);
    }

    /** Such as "[a], [b] and [c]". */
    static String listed(List<String> names) {
        String last = "[" + names.getLast() + "]";
        return names.size() == 1
                ? last
                : "[" + String.join("], [", names.subList(0, names.size() - 1)) + "] and " + last;
    }
}
