package dev.rangebox.elasticsearch.explain;

import dev.rangebox.elasticsearch.auto.AutoShard;
import dev.rangebox.elasticsearch.explain.Findings.Suggestion;
import dev.rangebox.elasticsearch.explain.Verdicts.Topic;
import dev.rangebox.elasticsearch.host.Declined;
import dev.rangebox.elasticsearch.mapper.BoxLayout;
import dev.rangebox.elasticsearch.mapper.Dimension;
import dev.rangebox.elasticsearch.rewrite.RewriteListener;
import dev.rangebox.elasticsearch.rewrite.SearchPlan;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.apache.lucene.search.Query;
import org.elasticsearch.index.mapper.MappingLookup;
import org.jspecify.annotations.Nullable;

/**
 * Finds a box that would answer more of a search. It knows no rule of what a box answers: it plans the search with
 * a draft, adds the field whose lack was the reason to decline, and tries again.
 */
final class Adviser {
    /** How many plans are kept, since most parts of a search ask for the same drafts. */
    private static final int MAX_KEPT = 16;

    private final Subject subject;
    private final MappingLookup mapping;
    private final FieldSurvey survey;
    private final Map<Supposed, Verdicts> planned = new LinkedHashMap<>(MAX_KEPT, 1, true);

    private record Supposed(List<Dimension> dimensions, List<Dimension> metrics, String name, boolean asAsked) {}

    Adviser(Subject subject) {
        this.subject = subject;
        this.mapping = subject.context().getMappingLookup();
        this.survey = new FieldSurvey(subject);
    }

    /** The box that would answer the most parts that no box of the index can, or null if none would. */
    @Nullable
    Suggestion suggestion() throws IOException {
        List<Topic> parts = new ArrayList<>();
        subject.aggregations().forEach(request -> parts.add(verdicts -> verdicts.aggregation(request.getName())));
        parts.add(Verdicts::query);
        if (subject.sortsByField()) {
            parts.add(Verdicts::sort);
        }
        Map<Topic, Integer> today = new HashMap<>();
        AutoShard auto = subject.auto();
        Verdicts automatic = auto == null
                ? null
                : new Verdicts(subject, new SearchPlan.Boxes(List.of(), auto, false), subject.matchesNothing());
        for (Topic part : parts) {
            today.put(part, automatic == null ? 0 : share(part, automatic));
            for (BoxLayout box : subject.activeBoxes()) {
                today.merge(part, share(part, supposing(box)), Math::max);
            }
        }
        // Axes may run out, so the parts that have no box yet choose first.
        parts.sort(Comparator.comparing(part -> today.getOrDefault(part, 0) > 0));
        Draft best = null;
        int mostGained = 0;
        for (Draft draft : List.of(grownFor(Draft.EMPTY, parts), ofRangesAndSort())) {
            Draft whole = completed(draft);
            BoxLayout box = whole == null ? null : whole.layout(mapping);
            int gained = 0;
            for (int i = 0; box != null && i < parts.size(); i++) {
                gained += share(parts.get(i), supposing(box)) > today.getOrDefault(parts.get(i), 0) ? 1 : 0;
            }
            if (gained > mostGained) {
                best = whole;
                mostGained = gained;
            }
        }
        return best == null ? null : new Suggestion(nameFor(best), best.dimensions(), best.metrics());
    }

    /**
     * The fields that a box needs for one part.
     *
     * @throws Declined if no box would answer it
     */
    List<String> fieldsFor(Topic part) throws IOException {
        return grown(Draft.EMPTY, part).fields();
    }

    /** The fields of the ranges that a box of numbers would take. */
    List<String> fieldsOfRanges() throws IOException {
        return ofRanges().dimensions();
    }

    /** As if every segment had this box. On a shard without hits, the request alone decides. */
    Verdicts supposing(BoxLayout box) throws IOException {
        return verdicts(box, subject.matchesNothing());
    }

    /** As if every segment had this box, and every clause of the query made a difference. */
    private Verdicts asAsked(BoxLayout box) throws IOException {
        return verdicts(box, true);
    }

    private Verdicts verdicts(BoxLayout box, boolean asAsked) throws IOException {
        Supposed key = new Supposed(box.dimensions(), box.metrics(), box.name(), asAsked);
        Verdicts known = planned.get(key);
        if (known == null) {
            known = new Verdicts(subject, new SearchPlan.Boxes(List.of(box), null, false), asAsked);
            planned.put(key, known);
            planned.keySet().removeIf(eldest -> planned.size() > MAX_KEPT);
        }
        return known;
    }

    /** How much of a part a box would answer: 0 for nothing, and more for each field of the query. */
    private static int share(Topic part, Verdicts verdicts) throws IOException {
        try {
            return 1 + part.in(verdicts).fields();
        } catch (Declined e) {
            return 0;
        }
    }

    /** A box of numbers for the query's ranges, and for its sort unless that takes a category. */
    private Draft ofRangesAndSort() throws IOException {
        Draft ranges = ofRanges();
        Draft sorted = subject.sortField() == null ? ranges : grownFor(ranges, List.of(Verdicts::sort));
        return Objects.requireNonNull(sorted.layout(mapping)).findsHits() ? sorted : ranges;
    }

    private Draft grownFor(Draft start, List<Topic> parts) throws IOException {
        Draft draft = start;
        for (Topic part : parts) {
            try {
                draft = grown(draft, part);
            } catch (Declined e) {
                // The fields that only this part needs would not pay.
            }
        }
        return draft;
    }

    private Draft grown(Draft start, Topic part) throws IOException {
        Draft draft = start;
        while (true) {
            BoxLayout box = survey.ordered(draft).layout(mapping);
            if (box == null) {
                throw new Declined(Verdicts.listed(draft.fields()) + " are more fields than a box takes");
            }
            try {
                part.in(asAsked(box));
                Draft wider = withOneOf(asAsked(box).lackingFields(), draft);
                if (wider.equals(draft)) {
                    return draft;
                }
                draft = wider;
            } catch (Declined declined) {
                String field = declined.field();
                Draft next = field == null ? draft : with(draft, field, declined.isOnlyMeasured());
                if (next.equals(draft)) {
                    throw declined;
                }
                draft = next;
            }
        }
    }

    /** The draft with the first of some fields of conditions that it has room for. Lucene can check any of them. */
    private Draft withOneOf(Set<String> fields, Draft draft) {
        for (String field : fields) {
            Dimension dimension = survey.dimension(field);
            if (dimension != null
                    && !survey.hasTooManyTerms(dimension)
                    && draft.withDimension(field).layout(mapping) != null) {
                return draft.withDimension(field);
            }
        }
        return draft;
    }

    private Draft with(Draft draft, String field, boolean onlyMeasured) {
        if (subject.context().isFieldMapped(field) && survey.isUnused(field)) {
            throw new Declined("no document has [" + field + "]");
        }
        Dimension dimension = survey.dimension(field);
        if (dimension == null) {
            throw new Declined(
                    subject.context().isFieldMapped(field)
                            ? "no box takes [" + field + "], a ["
                                    + subject.context().getFieldType(field).typeName() + "] field, as it is mapped"
                            : "[" + field + "] is not mapped");
        }
        if (survey.hasTooManyTerms(dimension)) {
            throw new Declined("[" + field + "] has too many distinct values to pay as a dimension");
        }
        return onlyMeasured && draft.withMetric(field).layout(mapping) != null
                ? draft.withMetric(field)
                : draft.withDimension(field);
    }

    /** Offers the rewrite a box over the query's numbers, and keeps those that it takes. The rest may be anything. */
    private Draft ofRanges() throws IOException {
        Draft offered = Draft.EMPTY;
        for (String field : subject.queryFields()) {
            Dimension dimension = survey.dimension(field);
            if (dimension != null
                    && !dimension.isCategory()
                    && offered.withDimension(field).layout(mapping) != null) {
                offered = offered.withDimension(field);
            }
        }
        Query boxed = asAsked(Objects.requireNonNull(offered.layout(mapping)))
                .plan()
                .ranges()
                .query();
        Set<String> taken = new HashSet<>();
        RewriteListener.boxesWrittenIn(boxed).forEach(box -> taken.addAll(Verdicts.fieldsOf(box)));
        return new Draft(offered.dimensions().stream().filter(taken::contains).toList(), List.of());
    }

    /** The draft as a mapping takes it, or null if it has no field or finds no second axis. */
    private @Nullable Draft completed(Draft draft) {
        if (draft.fields().isEmpty()) {
            return null;
        }
        int axes = draft.dimensions().stream()
                .mapToInt(
                        field -> Objects.requireNonNull(survey.dimension(field)).axes())
                .sum();
        if (axes >= BoxLayout.MIN_AXES) {
            return survey.ordered(draft);
        }
        String companion = survey.companion(draft);
        return companion == null ? null : completed(draft.withDimension(companion));
    }

    /** A name without dots, which would put the box into an object, that no field has. */
    private String nameFor(Draft draft) {
        String stem = String.join("_", draft.dimensions()).replace("@", "").replace('.', '_');
        String name = draft.dimensions().size() == 1 ? stem + "_box" : stem;
        for (int number = 2; isTaken(name); number++) {
            name = stem + "_" + number;
        }
        return name;
    }

    private boolean isTaken(String name) {
        return subject.visible().test(name) && (mapping.getFieldType(name) != null || mapping.isObjectField(name));
    }
}
