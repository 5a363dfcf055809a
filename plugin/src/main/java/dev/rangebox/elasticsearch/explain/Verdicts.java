package dev.rangebox.elasticsearch.explain;

import dev.rangebox.elasticsearch.compat.Release;
import dev.rangebox.elasticsearch.filter.BoxFilter;
import dev.rangebox.elasticsearch.filter.RangeBoxQuery;
import dev.rangebox.elasticsearch.filter.Subqueries;
import dev.rangebox.elasticsearch.host.Declined;
import dev.rangebox.elasticsearch.mapper.Dimension;
import dev.rangebox.elasticsearch.mapper.FieldNames;
import dev.rangebox.elasticsearch.rewrite.Attempt;
import dev.rangebox.elasticsearch.rewrite.BoxedQuery;
import dev.rangebox.elasticsearch.rewrite.Decision;
import dev.rangebox.elasticsearch.rewrite.HitsPlan;
import dev.rangebox.elasticsearch.rewrite.LeftAlone;
import dev.rangebox.elasticsearch.rewrite.PanelPlan;
import dev.rangebox.elasticsearch.rewrite.RewriteListener;
import dev.rangebox.elasticsearch.rewrite.SearchPlan;
import dev.rangebox.elasticsearch.sort.PageBound;
import dev.rangebox.elasticsearch.sort.SortShortcut;
import dev.rangebox.elasticsearch.table.AutoTables;
import dev.rangebox.elasticsearch.table.MappedTables;
import dev.rangebox.elasticsearch.table.TableBox;
import dev.rangebox.elasticsearch.table.TableSearch;
import java.io.IOException;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.search.MatchNoDocsQuery;
import org.elasticsearch.search.aggregations.Aggregator;
import org.elasticsearch.search.internal.SearchContext;
import org.jspecify.annotations.Nullable;

/**
 * Puts a {@link SearchPlan} into words, and decides nothing. Each method gives the verdict of the box that answers a
 * part, or throws {@link Declined}.
 */
final class Verdicts {
    /** One part of a search: its query, its sort or an aggregation. */
    interface Topic {
        Verdict in(Verdicts verdicts) throws IOException;
    }

    private static final String UNBUILT = "the automatic box is not built yet, and would answer once it is";

    private final Subject subject;
    private final SearchContext search;
    private final SearchPlan.Boxes boxes;
    private final SearchPlan plan;

    /** @param asAsked whether every clause of the query is taken to make a difference */
    Verdicts(Subject subject, SearchPlan.Boxes boxes, boolean asAsked) throws IOException {
        this.subject = subject;
        this.search = subject.search();
        this.boxes = boxes;
        Release.checkCancelled(search.searcher());
        this.plan = SearchPlan.of(
                search,
                subject.veto() == null ? boxes : new SearchPlan.Boxes(List.of(), null, boxes.held()),
                asAsked ? subject.asked() : search.query(),
                asAsked ? subject.asked() : subject.rewritten(),
                subject.stock().values().toArray(Aggregator[]::new));
    }

    SearchPlan plan() {
        return plan;
    }

    Verdict query() throws IOException {
        Verdict ranges = ranges();
        if (ranges != null) {
            return ranges;
        }
        checkVeto();
        if (Subqueries.unwrap(plan.ranges().query()) instanceof MatchNoDocsQuery) {
            throw new Declined("the query matches no document here, which takes no box");
        }
        if (awaitsPoints()) {
            return new Verdict(
                    AutoTables.NAME, UNBUILT, plan.ranges().points().fields().size());
        }
        Decision<TableSearch> decision = search.aggregations() == null ? tablesOfHits() : tablesOfAggregations();
        TableSearch box = boxOf(decision, Function.identity());
        List<String> fields = fieldsOf(box);
        if (fields.isEmpty()) {
            String lacking =
                    box.lacksOnlyColumns() ? box.lackingFields().iterator().next() : null;
            throw lacking != null && box.box() instanceof MappedTables
                    ? new Declined(box.box().name(), lacking, false)
                    : new Declined(
                            box.isMasked()
                                    ? "Lucene finds " + box.maskedClauses() + ", and the box aggregates its matches"
                                    : "the query filters by no field");
        }
        Verdict verdict = dimensionsOf(box.box().name(), fields);
        return verdict(decision, box, verdict.reason() + (box.isMasked() ? ", and Lucene finds the rest" : ""));
    }

    /** Whether a tree or a grid is to be built for the ranges, and no table stands in meanwhile. */
    private boolean awaitsPoints() {
        return plan.ranges().points().lacking().stream().anyMatch(plan.parts()::contains)
                && !(plan.hits().taken().orElse(null) instanceof HitsPlan.InTables);
    }

    private static List<String> fieldsOf(TableSearch box) {
        return box.fieldsIn(box.filter().columns()).stream()
                .map(Dimension::name)
                .toList();
    }

    /** The fields of conditions that Lucene checks for the aggregations, for want of a column. */
    Set<String> lackingFields() {
        Set<String> fields = new LinkedHashSet<>();
        plan.aggregations().values().stream()
                .flatMap(decision -> decision.taken().stream())
                .forEach(panel -> fields.addAll(panel.box().lackingFields()));
        return fields;
    }

    /** The box of the first aggregation that has one. */
    private Decision<TableSearch> tablesOfAggregations() {
        Decision<TableSearch> awaited = null;
        for (Decision<PanelPlan> decision : plan.aggregations().values()) {
            if (decision instanceof Decision.Taken<PanelPlan> taken) {
                return new Decision.Taken<>(taken.plan().box());
            } else if (decision instanceof Decision.Awaited<PanelPlan> unbuilt) {
                awaited = new Decision.Awaited<>(unbuilt.box());
            }
        }
        if (awaited == null) {
            throw new Declined("the aggregations collect every hit the ordinary way, and no box of numbers takes two"
                    + " of the query's ranges");
        }
        return awaited;
    }

    private Decision<TableSearch> tablesOfHits() throws IOException {
        if (plan.hits() instanceof Decision.Refused<HitsPlan> refused) {
            throw refused.reason();
        } else if (plan.hits() instanceof Decision.Awaited<HitsPlan> unbuilt) {
            return new Decision.Awaited<>(unbuilt.box());
        }
        if (!(plan.hits().taken().orElseThrow() instanceof HitsPlan.InTables tables)) {
            throw new Declined("no segment has all of its documents in the box yet");
        }
        TableBox box = tables.box().box();
        // How many hits there are shows only in the tables.
        if (boxes.held() && !Attempt.with(box, () -> findsHits(tables)).taken().orElse(false)) {
            throw new Declined(
                    search.aggregations() != null
                            ? "no segment of [" + box.name() + "] has a full page of hits"
                            : "these hits are too few for a page, or quicker to count without [" + box.name() + "]");
        }
        return new Decision.Taken<>(tables.box());
    }

    private boolean findsHits(HitsPlan.InTables tables) throws IOException {
        return (search.aggregations() != null && tables.by() != null)
                ? PageBound.of(tables.box(), tables.by(), search) != null
                : tables.run(plan.ranges().query(), search) != null;
    }

    /** The verdict of the box of numbers that takes the most of the query's ranges, or null if none takes any. */
    @Nullable
    Verdict ranges() throws IOException {
        BoxedQuery boxed = plan.ranges();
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

    private boolean answers(BoxFilter box) throws IOException {
        if ((box.auto() == null && !boxes.mapped().contains(box.layout()))
                || !box.layout().findsHits()
                || LeftAlone.of(search) == LeftAlone.LIMITED_AGGREGATIONS) {
            return false;
        }
        for (LeafReaderContext segment : search.searcher().getLeafContexts()) {
            if (boxes.held() && box.covers(segment.reader())) {
                return true;
            }
        }
        return !boxes.held();
    }

    Verdict sort() throws IOException {
        checkVeto();
        String by = FieldNames.path(
                SortShortcut.firstKey(search).getFieldName(), subject.context().getMappingLookup());
        if (plan.hits().taken().orElse(null) instanceof HitsPlan.PageInBox page && ranges() != null) {
            return new Verdict(page.box(), findsPage(page.box(), by), 0);
        } else if (awaitsPoints() && plan.ranges().points().sortedBy() != null) {
            return new Verdict(AutoTables.NAME, UNBUILT, 0);
        }
        Decision<TableSearch> decision = tablesOfHits();
        TableSearch box = boxOf(decision, Function.identity());
        return verdict(decision, box, findsPage(box.box().name(), by));
    }

    private static String findsPage(String box, String by) {
        return "[" + box + "] finds the page by [" + by + "]";
    }

    Verdict aggregation(String name) {
        checkVeto();
        Decision<PanelPlan> decision =
                Objects.requireNonNull(plan.aggregations().get(name));
        TableSearch box = boxOf(decision, PanelPlan::box);
        String has = box.isMasked()
                ? "] has every field of [" + name + "], and aggregates the matches that Lucene finds"
                : "] has every field of the query and of [" + name + "]";
        return verdict(decision, box, "[" + box.box().name() + has);
    }

    private static <T> TableSearch boxOf(Decision<T> decision, Function<T, TableSearch> box) {
        if (decision instanceof Decision.Refused<T> refused) {
            throw refused.reason();
        }
        return decision instanceof Decision.Awaited<T> unbuilt
                ? unbuilt.box()
                : box.apply(decision.taken().orElseThrow());
    }

    private static Verdict verdict(Decision<?> decision, TableSearch box, String reason) {
        return new Verdict(
                box.box().name(),
                decision instanceof Decision.Awaited ? UNBUILT : reason,
                fieldsOf(box).size());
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

    /** Such as "[a], [b] and [c]". */
    static String listed(List<String> names) {
        String last = "[" + names.getLast() + "]";
        return names.size() == 1
                ? last
                : "[" + String.join("], [", names.subList(0, names.size() - 1)) + "] and " + last;
    }
}
