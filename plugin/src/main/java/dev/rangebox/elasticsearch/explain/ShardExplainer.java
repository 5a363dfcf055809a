package dev.rangebox.elasticsearch.explain;

import dev.rangebox.elasticsearch.explain.Rehearsal.Part;
import dev.rangebox.elasticsearch.host.Declined;
import dev.rangebox.elasticsearch.mapper.BoxLayout;
import dev.rangebox.elasticsearch.mapper.FieldNames;
import dev.rangebox.elasticsearch.mapper.RangeBoxFieldType;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.elasticsearch.search.aggregations.AggregationBuilder;
import org.elasticsearch.search.aggregations.PipelineAggregationBuilder;

/** Gives each part of a search on one shard its verdict, with the most telling reason. */
final class ShardExplainer {
    private final Subject subject;
    private final Rehearsal real;
    private final Adviser adviser;

    ShardExplainer(Subject subject) {
        this.subject = subject;
        this.real = Rehearsal.real(subject);
        this.adviser = new Adviser(subject);
    }

    Findings findings() throws IOException {
        Map<String, Verdict> aggregations = new LinkedHashMap<>();
        for (AggregationBuilder request : subject.aggregations()) {
            aggregations.put(request.getName(), verdict(rehearsal -> rehearsal.aggregation(request)));
        }
        if (subject.source().aggregations() != null) {
            for (PipelineAggregationBuilder pipeline :
                    subject.source().aggregations().getPipelineAggregatorFactories()) {
                String name = pipeline.getName();
                aggregations.put(name, Verdict.none("[" + name + "] is a pipeline, which reads no documents"));
            }
        }
        return new Findings(
                queryVerdict(),
                subject.sortsByField() ? verdict(Rehearsal::sort) : null,
                aggregations,
                subject.veto() == null ? adviser.suggestion() : null,
                subject.matchesNothing()
                        ? 0
                        : subject.search().searcher().getIndexReader().maxDoc());
    }

    private Verdict queryVerdict() throws IOException {
        Verdict verdict = verdict(Rehearsal::query);
        if (verdict.box() != null || subject.veto() != null || subject.matchesNothing()) {
            return verdict;
        }
        for (BoxLayout box : subject.activeBoxes()) {
            if (Rehearsal.supposing(subject, box).ranges() != null) {
                return Verdict.none("no segment has all of its documents in [" + box.name() + "] yet");
            }
        }
        List<String> ranges = adviser.fieldsOfRanges();
        return subject.activeBoxes().isEmpty() && !ranges.isEmpty() ? Verdict.none(noBoxOver(ranges)) : verdict;
    }

    private Verdict verdict(Part part) throws IOException {
        try {
            return part.in(real);
        } catch (Declined declined) {
            // That a box lacks a field is beside the point if no box would do.
            boolean noBox = subject.activeBoxes().isEmpty();
            try {
                if (noBox || declined.field() != null) {
                    List<String> needed = adviser.fieldsFor(part);
                    if (noBox) {
                        return Verdict.none(noBoxOver(needed));
                    }
                }
                return Verdict.none(String.valueOf(declined.getMessage()));
            } catch (Declined always) {
                return Verdict.none((noBox ? "" : declined.getMessage() + ", and a new box would not help: ")
                        + always.getMessage());
            }
        }
    }

    private String noBoxOver(List<String> fields) {
        StringBuilder reason = new StringBuilder("the index has no box");
        if (!fields.isEmpty()) {
            reason.append(" over ").append(Rehearsal.listed(fields));
        }
        for (BoxLayout inert : subject.boxes()) {
            boolean open = RangeBoxFieldType.all(subject.context().getMappingLookup()).stream()
                    .filter(box -> box.name().equals(inert.name()))
                    .map(RangeBoxFieldType::definition)
                    .flatMap(box -> Stream.concat(box.dimensions().stream(), box.metrics().stream()))
                    .allMatch(name -> subject.visible()
                            .test(FieldNames.path(name, subject.context().getMappingLookup())));
            reason.append("; [").append(inert.name()).append("] is inert").append(open ? ": " + inert.inert() : "");
        }
        return reason.toString();
    }
}
