package dev.rangebox.elasticsearch.rewrite;

import dev.rangebox.elasticsearch.auto.AutoShard;
import dev.rangebox.elasticsearch.filter.AutoPoints;
import dev.rangebox.elasticsearch.filter.BoxFilter;
import dev.rangebox.elasticsearch.filter.FieldRange;
import dev.rangebox.elasticsearch.filter.Subqueries;
import dev.rangebox.elasticsearch.mapper.BoxLayout;
import dev.rangebox.elasticsearch.mapper.Dimension;
import dev.rangebox.elasticsearch.mapper.DocValuesFields;
import dev.rangebox.elasticsearch.sort.SortShortcut;
import dev.rangebox.parts.ColumnName;
import dev.rangebox.parts.Part;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.search.BooleanQuery;
import org.apache.lucene.search.Query;
import org.elasticsearch.common.lucene.search.Queries;
import org.elasticsearch.index.mapper.MappingLookup;
import org.elasticsearch.search.internal.SearchContext;
import org.jspecify.annotations.Nullable;

/**
 * The automatic trees and grids for the conjunctions of ranges in one search: those that it could use, and those that
 * are ready. It finds them out while {@link BoolRewriter} goes through the query.
 *
 * <p>A conjunction asks for the points of its bounded fields in order of name, as far as three axes go. A query of two
 * ranges alone adds the field that sorts its page, as the last axis. Ready points over more fields, or in another order,
 * serve as well, so that few are built.
 */
final class AutoRanges {
    /** So many different sets of fields are looked into. A query may have thousands of conjunctions. */
    private static final int MOST_CHOICES = 8;

    private final SearchContext search;
    private final AutoShard shard;
    private final MappingLookup mapping;
    private final boolean held;
    private final boolean onlyRanges;
    private final Map<String, Optional<Dimension>> dimensions = new HashMap<>();
    private final Map<List<String>, Choice> choices = new LinkedHashMap<>();
    private boolean takesWholeQuery;
    private @Nullable String sortedBy;

    /**
     * The points for some fields.
     *
     * @param ready those that the search uses, or null
     * @param lacking whether none are ready that have all the fields
     */
    private record Choice(
            List<String> fields,
            Part.Points ideal,
            @Nullable Ready ready,
            boolean lacking) {}

    private record Ready(Part.Points part, BoxLayout layout) {}

    /**
     * Starts on a query that Lucene has rewritten.
     *
     * @param held whether to judge by what is built. If not, the request alone decides, and it lacks all
     */
    AutoRanges(Query query, SearchContext search, AutoShard shard, boolean held) {
        this.held = held;
        this.search = search;
        this.shard = shard;
        this.mapping = search.getSearchExecutionContext().getMappingLookup();
        this.onlyRanges = isOnlyRanges(query);
    }

    private static boolean isOnlyRanges(Query query) {
        Query inner = Subqueries.unwrap(query);
        return FieldRange.of(inner, false) != null
                || (inner instanceof BooleanQuery bool
                        && bool.clauses().stream()
                                .allMatch(clause -> clause.isRequired() && isOnlyRanges(clause.query())));
    }

    /**
     * The ranges of a conjunction that ready points take, or null if there are none.
     *
     * @param all whether no mapped box has taken others of the conjunction
     */
    @Nullable
    BoxFilter take(Map<Query, FieldRange> ranges, boolean all) {
        List<String> fields = boundedFields(ranges);
        if (fields.isEmpty()) {
            return null;
        }
        List<String> bounded = List.copyOf(fields);
        if (onlyRanges && all) {
            takeWholeQuery(ranges, fields);
        }
        Choice choice = choices.get(fields);
        if (choice == null && choices.size() < MOST_CHOICES) {
            choice = choose(fields, bounded);
            choices.put(fields, choice);
        }
        Ready ready = choice == null ? null : choice.ready;
        return ready == null ? null : BoxFilter.of(ready.layout, ranges, new AutoPoints(ready.part, shard));
    }

    /** As many of the fields with a bound as fit, or none if they are too few for a box. */
    private List<String> boundedFields(Map<Query, FieldRange> ranges) {
        SortedSet<String> bounded = new TreeSet<>();
        int mostAxes = 0;
        for (FieldRange range : ranges.values()) {
            if (range.kind() != FieldRange.Kind.EXISTS && bounded.add(range.field())) {
                mostAxes += range.kind() == FieldRange.Kind.PLACE ? 2 : 1;
            }
        }
        if (mostAxes < BoxLayout.MIN_AXES) {
            return List.of();
        }
        List<String> fields = new ArrayList<>();
        bounded.forEach(field -> addIfItFits(field, fields));
        return axes(fields) < BoxLayout.MIN_AXES ? List.of() : fields;
    }

    private void addIfItFits(String field, List<String> fields) {
        int room = fields.contains(field) ? 0 : Part.Points.MAX_AXES - axes(fields);
        Dimension dimension = room == 0 ? null : dimension(field);
        if (dimension != null && dimension.axes() <= room) {
            fields.add(field);
        }
    }

    /** Notes whether the fields are all that the query asks about, and if so adds the one that sorts the page. */
    private void takeWholeQuery(Map<Query, FieldRange> ranges, List<String> fields) {
        String sort = SortShortcut.keyField(search);
        List<String> all = new ArrayList<>(fields);
        if (sort != null) {
            addIfItFits(sort, all);
        }
        Query roots =
                Queries.newNonNestedFilter(search.getSearchExecutionContext().indexVersionCreated());
        takesWholeQuery = ranges.entrySet().stream()
                .allMatch(range ->
                        all.contains(range.getValue().field()) || range.getKey().equals(roots));
        if (takesWholeQuery && sort != null && all.contains(sort)) {
            sortedBy = sort;
            addIfItFits(sort, fields);
        }
    }

    private int axes(List<String> fields) {
        int axes = 0;
        for (String field : fields) {
            axes += Objects.requireNonNull(dimension(field)).axes();
        }
        return axes;
    }

    /** A field of numbers or places with doc values, which the user sees in some segment. Otherwise null. */
    private @Nullable Dimension dimension(String field) {
        return dimensions.computeIfAbsent(field, this::lookUp).orElse(null);
    }

    private Optional<Dimension> lookUp(String field) {
        return Optional.ofNullable(DocValuesFields.dimension(field, 0, mapping))
                .filter(dimension -> dimension.docValues() && !dimension.isCategory())
                .filter(dimension -> !held
                        || segments().stream()
                                .anyMatch(segment ->
                                        segment.reader().getFieldInfos().fieldInfo(field) != null));
    }

    private List<LeafReaderContext> segments() {
        return search.searcher().getLeafContexts();
    }

    private Choice choose(List<String> fields, List<String> bounded) {
        Ready ideal = Objects.requireNonNull(pointsOf(fields));
        if (!held) {
            return new Choice(fields, ideal.part, null, true);
        } else if (segments().stream().anyMatch(segment -> shard.ready(segment).containsKey(ideal.part))) {
            return new Choice(fields, ideal.part, ideal, false);
        }
        // The largest segment has what has been in use for longest.
        LeafReaderContext largest = segments().stream()
                .max(Comparator.comparingInt(segment -> segment.reader().maxDoc()))
                .orElseThrow();
        Ready best = shard.ready(largest).keySet().stream()
                .map(part -> part instanceof Part.Points points ? serving(points, bounded) : null)
                .filter(Objects::nonNull)
                .min(Comparator.comparingInt((Ready other) -> -shared(other.part, fields))
                        .thenComparingInt(other -> other.layout.axes())
                        .thenComparing(other -> other.part.id()))
                .orElse(null);
        return new Choice(
                fields, ideal.part, best, best == null || !best.part.fields().containsAll(fields));
    }

    private static int shared(Part.Points points, List<String> fields) {
        return (int) points.axes().stream()
                .filter(axis -> fields.contains(axis.field()))
                .count();
    }

    /** Some points as a box, if enough of their axes are bounded and the user may see them all. */
    private @Nullable Ready serving(Part.Points points, List<String> bounded) {
        Ready ready = shared(points, bounded) < BoxLayout.MIN_AXES
                ? null
                : pointsOf(
                        points.axes().stream().map(ColumnName::field).distinct().toList());
        return ready != null && ready.part.equals(points) ? ready : null;
    }

    /** The points over some fields, or null if one cannot be a dimension. */
    private @Nullable Ready pointsOf(List<String> fields) {
        List<Dimension> placed = new ArrayList<>();
        List<ColumnName> axes = new ArrayList<>();
        String nestedPath = null;
        for (String field : fields) {
            Dimension dimension = dimension(field);
            if (dimension == null || axes.size() + dimension.axes() > Part.Points.MAX_AXES) {
                return null;
            }
            placed.add(Objects.requireNonNull(DocValuesFields.dimension(field, axes.size(), mapping)));
            if (dimension.geo()) {
                axes.add(new ColumnName(field, ColumnName.Half.LATITUDE));
                axes.add(new ColumnName(field, ColumnName.Half.LONGITUDE));
            } else {
                axes.add(ColumnName.of(field));
            }
            nestedPath =
                    nestedPath != null ? nestedPath : mapping.nestedLookup().getNestedParent(field);
        }
        return new Ready(
                new Part.Points(axes),
                new BoxLayout(
                        AutoPoints.NAME, AutoPoints.NAME, placed, List.of(), axes.size(), null, nestedPath, null));
    }

    /** What the conjunctions so far use and lack. */
    PointsPlan plan() {
        Set<Part> read = new HashSet<>();
        Set<Part> lacking = new HashSet<>();
        List<String> widest = List.of();
        for (Choice choice : choices.values()) {
            if (choice.ready != null) {
                read.add(choice.ready.part);
            }
            if (choice.lacking) {
                lacking.add(choice.ideal);
                widest = widest.size() < choice.fields.size() ? choice.fields : widest;
            }
        }
        return new PointsPlan(Set.copyOf(read), Set.copyOf(lacking), List.copyOf(widest), takesWholeQuery, sortedBy);
    }
}
